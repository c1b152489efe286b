import type { Project } from './project.ts';

/** Old steps keep their clouds in memory, so there must be an end to them. */
const UNDO_STEPS = 200;

interface Step {
  title: string;
  project: Project;
}

/** Undo and redo. Every edit, whatever it touches, is one call of `edit`. */
export class History {
  /** Set it directly only for what is no edit, such as choosing the active scan. */
  present: Project;
  #past: Step[] = [];
  #future: Step[] = [];

  constructor(project: Project) {
    this.present = project;
  }

  get titles(): { undo?: string; redo?: string } {
    return { undo: this.#past.at(-1)?.title, redo: this.#future.at(-1)?.title };
  }

  edit(title: string, project: Project): void {
    this.#past = [...this.#past, { title, project: this.present }].slice(-UNDO_STEPS);
    this.#future = [];
    this.present = project;
  }

  undo(): void {
    this.#move(this.#past, this.#future);
  }

  redo(): void {
    this.#move(this.#future, this.#past);
  }

  #move(from: Step[], to: Step[]): void {
    const step = from.pop();
    if (!step) return;
    to.push({ title: step.title, project: this.present });
    this.present = step.project;
  }
}
