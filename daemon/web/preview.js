// Draws a snapshot of a panel on a canvas.
/* exported Preview */

/**
 * @typedef {object} Appearance A module's proportions in hundredths of a millimetre, and its colours.
 * @property {number} dot_width
 * @property {number} dot_height
 * @property {number} pitch_x
 * @property {number} pitch_y
 * @property {number} gap_x
 * @property {number} gap_y
 * @property {number} lit
 * @property {number} unlit
 * @property {number} ink
 */

/**
 * @typedef {object} Snapshot
 * @property {string} display
 * @property {number} width
 * @property {number} height
 * @property {number} cell_width
 * @property {number} cell_height
 * @property {number} gap_row Two-colour glass has a gap below this row of cells; otherwise 0.
 * @property {number} response_ms
 * @property {boolean} backlight
 * @property {string[]} shown
 * @property {string[]} dots
 * @property {Appearance} look
 * @property {{width: number, height: number}} [pixels] Only for a panel that is drawn in pixels.
 */

/** Draws every dot of a panel, and fades changes in as a liquid crystal does. */
class Preview {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Snapshot} snapshot
   */
  constructor(canvas, snapshot) {
    this.canvas = canvas;
    this.snapshot = snapshot;
    this.dotColumns = snapshot.width * snapshot.cell_width;
    this.dotRows = snapshot.height * snapshot.cell_height;
    this.shades = new Float32Array(this.dotColumns * this.dotRows);
    this.drawnAt = 0;
    this.fading = false;

    const { look } = snapshot;
    const margin = 4 * look.pitch_x;
    const width = this.left(this.dotColumns - 1) + look.dot_width + 2 * margin;
    const height = this.top(this.dotRows - 1) + look.dot_height + 2 * margin;
    const pixelsPerDot = this.dotColumns > 150 || look.pitch_x < 25 ? 5.25 : 10.5;

    this.margin = margin;
    this.size = { width, height };
    canvas.style.width = `${Math.round(width * pixelsPerDot / look.pitch_x)}px`;
    canvas.style.aspectRatio = `${width} / ${height}`;
    this.resize();
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  /** A browser that shrinks a canvas to less than half leaves pixels out, which makes the dots uneven. */
  resize() {
    const { canvas, size } = this;

    canvas.width = Math.round(canvas.getBoundingClientRect().width * Math.max(2, devicePixelRatio));
    canvas.height = Math.round(canvas.width * size.height / size.width);
    this.draw(1);
  }

  /**
   * Whether a snapshot has the geometry that the canvas was made for.
   * @param {Snapshot} snapshot
   */
  fits(snapshot) {
    const geometry = (/** @type {Snapshot} */ { width, height, cell_width, cell_height, gap_row, look }) =>
      [width, height, cell_width, cell_height, gap_row, look.pitch_x, look.pitch_y, look.gap_x, look.gap_y].join();

    return !snapshot.pixels && geometry(snapshot) === geometry(this.snapshot);
  }

  /** @param {number} x */
  left(x) {
    const { look, cell_width: cell } = this.snapshot;
    return x * look.pitch_x + Math.floor(x / cell) * look.gap_x;
  }

  /** @param {number} y */
  top(y) {
    const { look, cell_height: cell, gap_row: gapRow } = this.snapshot;
    const gapDots = gapRow && y >= gapRow * cell ? 2 : 0;
    return (y + gapDots) * look.pitch_y + Math.floor(y / cell) * look.gap_y;
  }

  /**
   * The smaller part of two-colour glass is yellow, and the rest is blue.
   * @param {number} y
   */
  ink(y) {
    const { look, height, cell_height: cell, gap_row: gapRow } = this.snapshot;
    if (!gapRow) return look.ink;
    return y < gapRow * cell === 2 * gapRow <= height ? 0xffd83c : 0x55c8ff;
  }

  /** @param {Snapshot} snapshot */
  show(snapshot) {
    this.snapshot = snapshot;
    if (!snapshot.response_ms || matchMedia("(prefers-reduced-motion: reduce)").matches) {
      this.draw(1);
    } else if (!this.fading) {
      this.fading = true;
      this.drawnAt = performance.now();
      requestAnimationFrame(() => this.fade());
    }
  }

  /** Draws one frame of the fade. In one response time, a dot covers 90 % of the way to its target. */
  fade() {
    const now = performance.now();
    this.fading = this.draw(1 - 0.1 ** ((now - this.drawnAt) / (this.snapshot.response_ms || 1)));
    this.drawnAt = now;
    if (this.fading) requestAnimationFrame(() => this.fade());
  }

  /**
   * @param {number} fraction How far each dot moves towards its target shade, from 0 to 1.
   * @returns {boolean} Whether any dot has yet to reach its target.
   */
  draw(fraction) {
    const { look, dots, backlight } = this.snapshot;
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    const colour = (/** @type {number} */ rgb) => `#${rgb.toString(16).padStart(6, "0")}`;
    const hasGaps = look.dot_width < look.pitch_x;
    const scale = this.canvas.width / this.size.width;
    // Dots that touch must meet at whole pixels, or seams show between them.
    const pixels = (/** @type {number} */ at) => (hasGaps ? (this.margin + at) * scale : Math.round((this.margin + at) * scale));
    // Where the dots are lighter than the background they give the light, and are what dims.
    const strength = !backlight && (look.ink & 0xff00) > (look.lit & 0xff00) ? 0.4 : 1;
    const faint = hasGaps ? 0.07 : 0;
    let unfinished = false;

    context.globalAlpha = 1;
    context.fillStyle = colour(backlight ? look.lit : look.unlit);
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    for (let y = 0, i = 0; y < this.dotRows; y++) {
      const [top, bottom] = [pixels(this.top(y)), pixels(this.top(y) + look.dot_height)];

      context.fillStyle = colour(this.ink(y));
      for (let x = 0; x < this.dotColumns; x++, i++) {
        const target = (parseInt(dots[y][x >> 2], 16) >> (3 - (x & 3))) & 1;
        const remaining = (target - this.shades[i]) * (1 - fraction);
        const settled = Math.abs(remaining) < 0.02;
        const left = pixels(this.left(x));

        this.shades[i] = settled ? target : target - remaining;
        unfinished ||= !settled;
        context.globalAlpha = strength * (faint + (1 - faint) * this.shades[i]);
        context.fillRect(left, top, pixels(this.left(x) + look.dot_width) - left, bottom - top);
      }
    }
    return unfinished;
  }
}
