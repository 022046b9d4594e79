import type { DicomError, Problem, Warning } from '../base/problem.js';
import type { Progress } from '../series/series-load.js';
import type { LoadStatus } from './scenes/scene.js';
import type { ViewState } from './view-state.js';

export interface ViewSummary {
  slice: number;
  sliceCount: number;
  windowCenter: number | null;
  windowWidth: number | null;
  zoom: number;
}

/** What a page hears of a view. */
export interface PublicViewEvents {
  progress: Progress;
  load: { series: string; sliceCount: number };
  /** `preview` is set while the picture is a lower resolution of an image that is still loading. */
  render: { slice: number; renderer: 'cpu' | 'gpu'; preview?: true };
  'view-change': ViewSummary & { state: ViewState };
  warning: Problem;
  error: Problem;
}

export type Emit = <Type extends keyof PublicViewEvents>(type: Type, detail: PublicViewEvents[Type]) => void;

const plain = ({ code, message, source }: Problem): Problem => ({ code, message, source });

/** Turns the present state of one load into events, each said once. */
export class LoadEvents {
  private readonly last = new Map<string, string>();
  private readonly warned = new Set<string>();
  private fraction = 0;
  private loadedSeries?: string;

  constructor(private readonly emit: Emit) {}

  progress(load: LoadStatus): void {
    if (load.complete && this.fraction === 1) return;
    const progress = load.progress;
    // The count of files can grow, as when an archive opens, but a progress bar should not run backwards.
    this.fraction = progress.fraction = Math.max(this.fraction % 1, progress.fraction);
    this.ifChanged('progress', progress);
  }

  loadIsNews({ seriesUid = '' }: LoadStatus): boolean {
    return this.loadedSeries !== seriesUid;
  }

  loaded({ seriesUid = '' }: LoadStatus, sliceCount: number): void {
    this.loadedSeries = seriesUid;
    this.emit('load', { series: seriesUid, sliceCount });
  }

  problems(error: DicomError | undefined, warnings: Warning[]): void {
    for (const warning of warnings) {
      const key = warning.source + warning.message;
      if (this.warned.has(key)) continue;
      this.warned.add(key);
      this.emit('warning', plain(warning));
    }
    if (error) this.ifChanged('error', plain(error));
    else this.last.delete('error');
  }

  ifChanged<Type extends keyof PublicViewEvents>(type: Type, detail: PublicViewEvents[Type]): void {
    const text = JSON.stringify(detail);
    if (this.last.get(type) === text) return;
    this.last.set(type, text);
    this.emit(type, detail);
  }
}
