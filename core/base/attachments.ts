/** State that a feature keeps on an object of an earlier layer, which cannot name its type. */
export interface Attachment<Owner, Value> {
  /** Two copies of the script on one page share what has the same name. */
  name: string;
  create(owner: Owner): Value;
}

export class Attachments<Owner> {
  private readonly values = new Map<string, unknown>();

  constructor(private readonly owner: Owner) {}

  /** Makes it on first use. */
  get<Value>(attachment: Attachment<Owner, Value>): Value {
    if (!this.values.has(attachment.name)) this.values.set(attachment.name, attachment.create(this.owner));
    return this.values.get(attachment.name) as Value;
  }

  /** Undefined if nothing has asked for it yet. */
  peek<Value>(attachment: Attachment<Owner, Value>): Value | undefined {
    return this.values.get(attachment.name) as Value | undefined;
  }
}
