/**
 * A tool is one folder in tools/, whose tool.ts exports `tool`. It is found at build time, and
 * adds commands, panels and drawings without a change to any other file.
 */
import { shallowRef, type Component } from 'vue';
import type { Stroke } from '../viewport/line-layer.ts';
import type { Surface } from '../viewport/surface-layer.ts';

export interface Command {
  /** A `MenuCommand` where the native menu has the same entry. */
  id: string;
  title: string;
  icon: Component;
  /** Its group in the main menu. */
  menu?: 'File' | 'Edit' | 'Model' | 'View';
  /** Its place among all commands. A new hundred starts a new group of buttons. */
  order: number;
  /** Where it has a button: the toolbar, the toolbar's far end, or over the view. */
  bar?: 'main' | 'end' | 'view';
  /** Written on its button, beside the icon. */
  label?: string;
  /** Such as "Ctrl+Shift+S"; Ctrl is Command on a Mac. The first is the one shown. */
  shortcuts?: string[];
  /** Under Electron the native menu owns its shortcut. */
  native?: boolean;
  /** Replaces the title in its tooltip: what it would do now, or why it cannot. */
  hint?(): string | undefined;
  enabled?(): boolean;
  checked?(): boolean;
  /** It is the next step of the work. */
  primary?(): boolean;
  /** What it throws is shown to the user. */
  run(): unknown;
}

export interface Panel {
  /** `view` lies over the viewport, `start` is on the start screen and `window` is always there. */
  place: 'left' | 'right' | 'view' | 'start' | 'window';
  order: number;
  component: Component;
}

export interface Tool {
  commands?: Command[];
  panels?: Panel[];
  /** Drawn over the points, again whenever the state that it reads changes. */
  strokes?(): Stroke[];
  surfaces?(): Surface[];
}

export const tools = shallowRef<Tool[]>([]);

export function panelsAt(place: Panel['place']): Component[] {
  return tools.value
    .flatMap((tool) => tool.panels ?? [])
    .filter((panel) => panel.place === place)
    .sort((a, b) => a.order - b.order)
    .map((panel) => panel.component);
}
