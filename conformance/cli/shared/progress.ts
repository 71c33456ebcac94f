import { isFailure, type Result } from '../../suite/reports/report.ts';

const REDRAW_MS = 100;
const BAR_CELLS = 20;
const CLEAR_LINE = '\r\x1b[K';

interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export function progressBar(share: number): string {
  return '█'.repeat(Math.floor(BAR_CELLS * share)).padEnd(BAR_CELLS, '░');
}

/** One line that is redrawn in place. It writes nothing to a file or a pipe. */
export class Progress {
  private readonly screen: Screen;
  private failures = 0;
  private drawnAt = Number.NEGATIVE_INFINITY;

  constructor(screen: Screen) {
    this.screen = screen;
  }

  advance(result: Result, done: number, total: number): void {
    if (isFailure(result)) this.failures++;
    if (result.status !== 'error' && performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    const bar = progressBar(done / total);
    this.show(`${bar} ${done}/${total}${this.failures > 0 ? `, ${this.failures} not passed` : ''}  ${result.id}`);
  }

  /** Empty text clears the line. */
  show(text: string): void {
    if (this.screen.isTTY) this.screen.write(CLEAR_LINE + text.slice(0, (this.screen.columns || 80) - 1));
  }
}

/** Shows how far the simulation of an error-rate target has come. */
export function simulationProgress(progress: Progress): (id: string, done: number, count: number) => void {
  return (id, done, count) =>
    progress.show(`${progressBar(done / count)} Simulating the target ${id}: ${done.toLocaleString('en')} channels`);
}
