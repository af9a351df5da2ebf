// Fills the layers of the Bokeh plot with one view. Items are given by their place in that view.
"use strict";

class Picture {
  static LEAST_FOR_LARGEST = 12; // the radius below which discs rather overlap than shrink
  static MOST_TAGS = 40;
  static TAG_HEIGHT = 17;
  static LONGEST_TAG = 28;
  static LONGEST_STEM = 60;

  constructor(plot) {
    this.plot = plot;
    this.ruler = document.createElement("canvas").getContext("2d");
    this.ruler.font = "12px sans-serif";
  }

  // `slices` has a list of [colour, share] for each item, and `tags` a text. The `framed` items
  // stand on a square.
  show(view, slices, tags, linkColor, zoom, framed = []) {
    Object.assign(this, { view, slices, linkColor, framed, chosen: null, fittedSpan: null });
    this.tags = tags.map(Picture.shortened);
    this.radii = view.sizes.map(() => 0);
    this.fill("links", this.links(view.sources.keys(), linkColor, this.linkAlpha(), 0));
    this.fit(zoom);
    this.mark(null);
  }

  static shortened(text) {
    const letters = [...text.replace(/\s+/g, " ")];
    const isLong = letters.length > Picture.LONGEST_TAG;
    return letters.slice(0, Picture.LONGEST_TAG).join("") + (isLong ? "…" : "");
  }

  // Without a file name, Bokeh's Save would prompt for one, which a notebook's frame forbids.
  nameFile(title) {
    const words = title.replaceAll(",", "").match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["community"];
    const stem = [...words.join("-").toLowerCase()].slice(0, Picture.LONGEST_STEM).join("");
    this.plot.document.get_model_by_name("save").filename = `${stem}.png`;
  }

  // Return the middle of the picture, and the part of the whole view's span that it shows.
  zoom() {
    if (!this.fittedSpan) return null;
    const { x_range, y_range } = this.plot;
    return {
      x: (x_range.start + x_range.end) / 2,
      y: (y_range.start + y_range.end) / 2,
      part: (x_range.end - x_range.start) / this.fittedSpan,
    };
  }

  // Show the whole view, or what `zoom()` returned earlier, with one scale for both axes.
  fit(zoom = null) {
    const { inner_width: width, inner_height: height } = this.plot;
    if (!(width > 0 && height > 0)) return; // hidden; it is fitted again when it gets a size
    const { x, y, sizes, ofNodes } = this.view;

    // The discs' areas follow their sizes, and together they cover a fixed part of the picture.
    const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
    const covered = (ofNodes ? 0.045 : 0.09) * Math.min(width, height) ** 2;
    const largest =
      Math.min(ofNodes ? 20 : 55, Math.sqrt((covered * sizes[0]) / total / Math.PI)) || 0;

    const right = Math.max(0, ...x);
    const top = Math.max(0, ...y);
    const room = (pixels, margin) => Math.max(pixels - 2 * (largest + margin), pixels / 3);
    const fitting = Math.max(right / room(width, 60), top / room(height, 24));
    const compact = Math.max(right, top) / (220 * Math.sqrt(x.length || 1)); // a few stay together
    this.fittedUnit = Math.max(fitting, compact) || 1;
    this.fittedSpan = this.fittedUnit * width;

    const relative = sizes.map((size) => Math.sqrt(size / (sizes[0] || 1)));
    const clear = Math.max(this.clearRadius(relative), Picture.LEAST_FOR_LARGEST);
    const smallest = !ofNodes && x.length > 1000 ? 1.3 : 2.5;
    this.radii = relative.map((part) => Math.max(smallest, part * Math.min(largest, clear)));
    zoom ??= { x: right / 2, y: top / 2, part: 1 };
    this.look(zoom.x, zoom.y, zoom.part * this.fittedUnit);
  }

  // Return the radius of the largest disc at which two of the ten largest would touch.
  clearRadius(relative) {
    const { x, y } = this.view;
    let radius = Infinity;
    for (let u = 0; u < Math.min(x.length, 10); u++) {
      for (let v = 0; v < u; v++) {
        const pixels = Math.hypot(x[u] - x[v], y[u] - y[v]) / this.fittedUnit;
        radius = Math.min(radius, pixels / (relative[u] + relative[v] || 1));
      }
    }
    return radius;
  }

  // Put a point in the middle, with `unit` steps of the layout to a pixel.
  look(x, y, unit) {
    const { x_range, y_range, inner_width: width, inner_height: height } = this.plot;
    x_range.setv({ start: x - (unit * width) / 2, end: x + (unit * width) / 2 });
    y_range.setv({ start: y - (unit * height) / 2, end: y + (unit * height) / 2 });
    this.redraw();
  }

  // Keep an item marked and named, and bring it into sight.
  choose(item) {
    this.chosen = item;
    if (item !== null && !this.isInSight(item))
      this.look(this.view.x[item], this.view.y[item], this.unit());
    this.mark(item);
    this.drawTags();
  }

  unit() {
    return (this.plot.x_range.end - this.plot.x_range.start) / this.plot.inner_width;
  }

  // Discs grow more slowly than the zoom, so zooming in parts them.
  radius(item) {
    return this.radii[item] * Math.min((this.fittedUnit / this.unit()) ** 0.35, 3);
  }

  // In pixels, from the top left of the plot.
  pixel(item) {
    const { x_range, y_range } = this.plot;
    const unit = this.unit();
    return [(this.view.x[item] - x_range.start) / unit, (y_range.end - this.view.y[item]) / unit];
  }

  isInSight(item) {
    const [x, y] = this.pixel(item);
    return x >= 0 && x <= this.plot.inner_width && y >= 0 && y <= this.plot.inner_height;
  }

  // Return the item at a point of the layout, or null. Of several, the one whose centre is nearest.
  itemAt(x, y) {
    const unit = this.unit();
    let [best, least] = [null, Infinity];
    for (const item of this.view.x.keys()) {
      const distance = Math.hypot(this.view.x[item] - x, this.view.y[item] - y) / unit;
      if (distance < least && distance <= this.radius(item) + 4) [best, least] = [item, distance];
    }
    return best;
  }

  // Ring an item and stress its links. Without one, go back to the chosen item.
  mark(item) {
    this.marked = item ?? this.chosen;
    const { sources, targets } = this.view;
    const own = [...sources.keys()].filter(
      (link) => sources[link] === this.marked || targets[link] === this.marked,
    );
    this.fill("marked links", this.links(own, "#1c2330", own.length > 50 ? 0.3 : 0.65, 0.4));
    this.fill("marked rims", this.rims(this.marked === null ? [] : [this.marked]));
  }

  redraw() {
    const rows = [];
    const { x, y, ofNodes } = this.view;
    const items = [...x.keys()];
    const isCrowd = items.length > 300;
    if (ofNodes || isCrowd) items.reverse(); // the largest on top, unless that hides one of a few
    for (const item of items) {
      const radius = this.radius(item);
      let start = Math.PI / 2;
      for (const [color, share] of this.slices[item]) {
        const end = start + 2 * Math.PI * share;
        rows.push({ x: x[item], y: y[item], radius, start, end, color });
        start = end;
      }
    }
    this.fill("frames", this.rims(this.framed));
    this.fill("slices", rows);
    // The rims lie over all the discs, so in a crowd only large discs get one.
    this.fill("rims", this.rims(items.filter((item) => this.radius(item) > (isCrowd ? 8 : 4))));
    this.fill("marked rims", this.rims(this.chosen === null ? [] : [this.chosen]));
    this.drawTags();
  }

  // Name the largest items in sight, unless a name would hide another, or a larger disc.
  drawTags() {
    const { x, y } = this.view;
    const rows = [];
    const boxes = [];
    const largest = [...x.keys()].slice(0, 10);
    for (const item of this.chosen === null ? x.keys() : [this.chosen, ...x.keys()]) {
      if (rows.length === Picture.MOST_TAGS) break;
      if (!this.isInSight(item)) continue;
      const [left, top] = this.pixel(item);
      const offset = this.radius(item) + 2;
      const box = {
        x: left,
        y: top + offset,
        half: this.ruler.measureText(this.tags[item]).width / 2 + 4,
      };
      const gap = Picture.TAG_HEIGHT * (x.length > 150 ? 1.8 : 1); // leave a crowd to be seen
      const touches = (other) =>
        Math.abs(other.x - box.x) < other.half + box.half && Math.abs(other.y - box.y) < gap;
      const covers = (other) => {
        const [otherX, otherY] = this.pixel(other);
        const isLevel = Math.abs(otherY - box.y - Picture.TAG_HEIGHT / 2) < this.radius(other);
        return other < item && isLevel && Math.abs(otherX - box.x) < box.half;
      };
      if (boxes.some(touches) || (item !== this.chosen && largest.some(covers))) continue;
      boxes.push(box);
      rows.push({ x: x[item], y: y[item], text: this.tags[item], offset });
    }
    this.fill("tags", rows);
  }

  linkAlpha() {
    return Math.min(0.55, Math.max(0.06, 9 / Math.sqrt(this.view.sources.length || 1)));
  }

  links(chosen, color, alpha, extraWidth) {
    const { x, y, sources, targets, widths } = this.view;
    const isWeighted = widths.some((width) => width !== widths[0]);
    const widest = sources.length > 1000 ? 2.5 : 5;
    return Array.from(chosen, (link) => {
      const [u, v] = [sources[link], targets[link]];
      const width =
        (isWeighted ? 0.5 + (widest * widths[link] ** 2) / 81 : widest / 3) + extraWidth;
      return { x0: x[u], y0: y[u], x1: x[v], y1: y[v], width, color, alpha };
    });
  }

  rims(items) {
    return items.map((item) => ({
      x: this.view.x[item],
      y: this.view.y[item],
      size: 2 * this.radius(item),
    }));
  }

  fill(layer, rows) {
    const source = this.plot.document.get_model_by_name(layer);
    const column = (name) => [name, rows.map((row) => row[name])];
    source.data = Object.fromEntries(source.columns().map(column));
  }
}
