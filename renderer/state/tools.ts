/**
 * A tool is one folder in tools/, whose tool.ts exports `tool`. It is found at build time, and
 * adds commands, panels and drawings without a change to any other file.
 */
import { shallowRef, type Component } from 'vue';
import type { MenuEntry } from '../../shared/api.ts';
import type { Stroke } from '../drawing/line-layer.ts';
import type { Surface } from '../drawing/surface-layer.ts';
import { activeScan } from './application.ts';
import { step, type Step } from './workflow.ts';

export type Bar = 'main' | 'end' | 'view' | 'selection' | Step;

/** What a tool works on: scans, unless it says STEP models or either. */
export type Subject = 'scan' | 'step' | 'any';

export interface Command {
  /** Where it differs from its tool's. */
  subject?: Subject;
  id: string;
  title: string;
  icon: Component;
  /** Its group in the main menu. */
  menu?: MenuEntry['menu'];
  /** Its place among all commands. A new hundred starts a new group of buttons. */
  order: number;
  /** Where it has a button: the toolbar, its far end, over the view, with the selection, or among a step's tools. */
  bar?: Bar | Bar[];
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
  /**
   * `selection` is the foot of the right panel, which stays in sight. `view` lies over the viewport, `strip` beside the step's buttons, `start` and `examples` are the
   * start screen's columns, and `window` is always there. `beside` is a second view, which
   * takes the right panel's place, and `instead` one that takes the left panel's.
   */
  place:
    | 'left'
    | 'right'
    | 'selection'
    | 'view'
    | 'beside'
    | 'instead'
    | 'strip'
    | 'start'
    | 'examples'
    | 'window';
  /** The steps in which it is shown; without them, in all. */
  steps?: Step[];
  when?(): boolean;
  order: number;
  component: Component;
}

export interface Tool {
  subject?: Subject;
  commands?: Command[];
  panels?: Panel[];
  /** Drawn over the points, again whenever the state that it reads changes. */
  strokes?(): Stroke[];
  surfaces?(): Surface[];
}

export const tools = shallowRef<Tool[]>([]);

export function suits(subject: Subject = 'scan'): boolean {
  return subject === 'any' || subject === (activeScan.value?.step ? 'step' : 'scan');
}

export function panelsAt(place: Panel['place']): Component[] {
  return tools.value
    .filter((tool) => suits(tool.subject))
    .flatMap((tool) => tool.panels ?? [])
    .filter((panel) => panel.place === place && (panel.steps?.includes(step.value) ?? true))
    .filter((panel) => panel.when?.() ?? true)
    .sort((a, b) => a.order - b.order)
    .map((panel) => panel.component);
}
