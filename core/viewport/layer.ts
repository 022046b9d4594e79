import type { Warning } from '../base/problem.js';
import type { CommandOptions } from '../engine/commands.js';
import type { Vec2 } from '../geometry/vector.js';
import type { Drawable } from '../rendering/drawable.js';
import type { LabelmapBlock } from '../rendering/volume-drawables.js';
import type { Child } from './dom/elements.js';
import type { IconNode } from './dom/icon.js';
import type { Style } from './dom/styles.js';
import type { Picked } from './pick.js';
import type { Gesture } from './tools/tools.js';
import type { View } from './view.js';

/** What a layer puts on the canvas. */
export interface Drawing {
  /** What to blend over the view's own picture. */
  drawable?(): Drawable | undefined;
  /** What shows in 3D, among the view's own volume. */
  readonly labelmapBlock?: LabelmapBlock;
  /** Draws once the picture is there, in CSS pixels. */
  paint?(context: CanvasRenderingContext2D): void;
  /** The same, after the `paint` of every layer. */
  paintLast?(context: CanvasRenderingContext2D): void;
  /** Adds what the layer shows outside the canvas to a saved picture, in CSS pixels. */
  paintOver?(context: CanvasRenderingContext2D): void;
}

/** What a layer puts in the page, over the picture or under it. It is rendered after each update of the view. */
export interface Overlay {
  readonly styles: Style[];
  render?(): Child;
  renderFooter?(): Child;
}

/** A layer's part in the reader's input. It comes ahead of the tools and the hotkeys. */
export interface InputHandler {
  /** The view's tool, if none is set. */
  readonly tool?: string;
  /** The pointer's look, if it has a say at this moment. */
  readonly cursor?: string;
  /** Where its keyboard cursor is, while it has one. In CSS pixels. */
  readonly keyCursor?: Vec2;
  /** Whether a tool is one of its own, whose presses no other layer may take. It then gets the keys first too. */
  owns?(tool: string): boolean;
  /** For a tool of its own that cannot work here: the tag of the element that is missing. */
  lacks?(tool: string): string | undefined;
  /** Takes a press ahead of `tool`, which is the one bound to it. */
  grab?(at: Vec2, tool: string, event: PointerEvent): Gesture | undefined;
  /** Returns whether it took the key. */
  key?(event: KeyboardEvent): boolean;
}

/** How a layer's own loading is going. */
export interface Status {
  /** Settles once it has all that it needs, or has failed. */
  loaded?(): Promise<unknown>;
  /** Settles once its code has come, or has failed. */
  codeLoaded?(): Promise<unknown>;
  /** What the view should tell the reader about it. The layer sends its own events. */
  problems?(): Warning[];
  /** Tries again whatever failed to load. */
  retry?(): void;
}

/** A button that asks for a command. Its label is in the page's language. */
export interface CommandButton {
  label: string;
  icon: IconNode;
  command: string;
  options?: CommandOptions;
  disabled?: boolean;
}

export interface ToolButton {
  name: string;
  label: string;
  icon: IconNode;
}

/** Tools that share one button, with a menu to choose among them. */
export interface ToolGroup {
  label: string;
  tools: ToolButton[];
}

/** What a layer adds to controls that something else renders. */
export interface Controls {
  /** Tools that stand beside the viewport's own. Without an icon, the label shows. */
  tools?(): (Omit<ToolButton, 'icon'> & { icon?: IconNode | string })[];
  /** For the control bar and the toolbar, where the tools of all layers come ahead of their buttons. */
  toolGroups?(): ToolGroup[];
  buttons?(): CommandButton[];
  /** For the bar of the selected annotation, which has this id. */
  annotationButtons?(id: string): CommandButton[];
}

export interface Picking {
  /** Adds what the layer has at a canvas point. */
  pick(picked: Picked, at: Vec2): void;
}

/** Gives the corner text the attributes of the image that is shown. */
export interface TagTexts {
  /** Empty if the image lacks the attribute, and undefined until it has been read. */
  textOf(keywordOrTag: string): string | undefined;
}

/** Something that a feature attaches to one view. It has only the parts that it needs. */
export interface Layer {
  readonly drawing?: Drawing;
  readonly overlay?: Overlay;
  readonly input?: InputHandler;
  readonly status?: Status;
  readonly controls?: Controls;
  readonly picking?: Picking;
  readonly tagTexts?: TagTexts;
  /** The view of the series that it fuses over the picture. */
  readonly fused?: View;
}
