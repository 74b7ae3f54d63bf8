import { SlickGrid, type CellViewportRange } from 'slickgrid';

const SPARE_ROWS = 6;
const SPARE_PIXELS = 400;

/** SlickGrid lays out six screens of cells for the one in view, which makes every jump that much slower. */
export class LeanGrid extends SlickGrid {
  override getRenderedRange(viewportTop?: number, viewportLeft?: number): CellViewportRange {
    const { top, bottom, leftPx, rightPx } = this.getVisibleRange(viewportTop, viewportLeft);
    return {
      top: Math.max(0, top - SPARE_ROWS),
      bottom: Math.min(this.getDataLength() - 1, bottom + SPARE_ROWS),
      leftPx: Math.max(0, leftPx - SPARE_PIXELS),
      rightPx: rightPx + SPARE_PIXELS,
    };
  }
}
