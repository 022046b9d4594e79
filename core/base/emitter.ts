type Listener<Detail> = (detail: Detail) => void;

/** Sends events by name. `Events` gives the detail of each, or `void` for one that has none. */
export class Emitter<Events> {
  private readonly listeners = new Map<keyof Events, Set<Listener<never>>>();

  /** Returns a function that stops listening. */
  on<Type extends keyof Events>(type: Type, listener: Listener<Events[Type]>): () => void {
    const listeners = this.listeners.get(type) ?? new Set();
    this.listeners.set(type, listeners.add(listener));
    return () => listeners.delete(listener);
  }

  /** As with DOM events, a listener that throws is reported, and stops neither the sender nor the other listeners. */
  emit<Type extends keyof Events>(type: Type, ...[detail]: Events[Type] extends void ? [] : [Events[Type]]): void {
    const listeners = this.listeners.get(type) ?? new Set();
    for (const listener of [...listeners]) {
      try {
        if (listeners.has(listener)) listener(detail as never);
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
