// The sequence diagram: a lane for each region and a row for each step, with reservations as bars.
// Only what is in view is drawn, so the size of a schedule does not matter.

// In pixels: a row, the header, a bar, and one character of the font.
const ROW = 22;
const HEAD = 28;
const BAR = 10;
const CHARACTER = 7.25;
// How many bars fit side by side in a lane.
const SLOTS = 4;

class Diagram {
  constructor(story, steps) {
    this.story = story;
    this.steps = steps;
    const used = new Set(steps.flatMap((step) => [story.homeOf(step.task), ...step.regions]));
    this.lanes = story.regions.filter((region) => used.has(region));
    this.laneOf = new Map(this.lanes.map((region, lane) => [region, lane]));
    this.laneWidth =
      18 + CHARACTER * this.lanes.reduce((most, name) => Math.max(most, clip(name, 22).length), 7);
    this.margin = CHARACTER * String(story.length).length + 14;
    this.longest = steps.reduce((most, step) => Math.max(most, step.task.length + step.text.length + 1), 0);

    const times = new Set(steps.map((step) => step.time));
    this.bars = story.reservations.filter((turn) => times.has(turn.opened));
    this.runs = [...story.tasks.values()].filter((task) => this.laneOf.has(task.home) && task.isIn(times));
    // Reservations that are in one queue at the same time stand side by side.
    const taken = new Map();
    this.slotOf = new Map();
    for (const turn of this.bars) {
      const ends = taken.get(turn.region) ?? [];
      const free = ends.findIndex((end) => end < turn.opened);
      const slot = free < 0 ? Math.min(ends.length, SLOTS - 1) : free;
      ends[slot] = turn.left;
      taken.set(turn.region, ends);
      this.slotOf.set(turn, slot);
    }
    this.barAt = new Map(this.bars.map((turn) => [`${turn.task} ${turn.region}`, []]));
    for (const turn of this.bars) this.barAt.get(`${turn.task} ${turn.region}`).push(turn);
  }

  // The width of the column of step descriptions, which stays in view.
  get gutter() {
    const width = byId("diagram").clientWidth;
    const spare = width - this.lanes.length * this.laneWidth;
    return Math.min(this.margin + CHARACTER * this.longest + 12, Math.max(width * 0.45, spare));
  }

  // The first row at or after a time.
  rowAt(time) {
    let low = 0,
      high = this.steps.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.steps[middle].time < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  rowUnder(event) {
    const y = event.clientY - byId("canvas").getBoundingClientRect().top;
    return y < HEAD ? -1 : Math.floor((y - HEAD + byId("diagram").scrollTop) / ROW);
  }

  scrollTo(row) {
    const view = byId("diagram"),
      step = this.steps[row];
    this.resize();
    view.scrollTop = Math.min(
      Math.max(view.scrollTop, HEAD + (row + 1.5) * ROW - view.clientHeight),
      row * ROW,
    );
    for (const region of [...step.regions.slice(0, 1), this.story.homeOf(step.task)]) {
      const left = (this.laneOf.get(region) ?? 0) * this.laneWidth;
      view.scrollLeft = Math.min(
        Math.max(view.scrollLeft, left + this.laneWidth + this.gutter - view.clientWidth),
        left,
      );
    }
  }

  resize() {
    const { style } = byId("extent");
    style.width = `${Math.floor(this.gutter + this.lanes.length * this.laneWidth)}px`;
    style.height = `${HEAD + (this.steps.length + 0.5) * ROW}px`;
    style.minWidth = style.minHeight = "100%";
  }

  draw(current) {
    this.resize();
    const frame = new Frame(this);
    const { width, height, gutter } = frame;
    const lanes = this.lanes.filter((region) => frame.shows(region));
    const band = (right) =>
      svg("rect", { class: "now", y: frame.y(current) - ROW / 2, width: right, height: ROW });

    fill(byId("canvas"), { width, height }, []);
    show(byId("canvas"), [
      band(width),
      lanes.map((region) =>
        svg("line", { class: "rule", x1: frame.x(region), x2: frame.x(region), y2: height }),
      ),
      this.runs.filter((task) => frame.shows(task.home)).map((task) => frame.run(task)),
      this.bars.filter((turn) => frame.shows(turn.region)).flatMap((turn) => frame.bar(turn)),
      frame.rows.flatMap((row) => frame.arrows(row)),
      // The descriptions and the names of the lanes cover whatever has scrolled under them.
      svg("rect", { class: "paper", width: gutter, height }),
      band(gutter),
      frame.rows.flatMap((row) => frame.description(row)),
      svg("rect", { class: "paper", width, height: HEAD }),
      lanes.map((region) => frame.laneName(region)),
      svg("rect", { class: "paper", width: gutter, height: HEAD }),
      svg("line", { class: "rule", x2: width, y1: HEAD, y2: HEAD }),
      svg("line", { class: "rule", x1: gutter, x2: gutter, y2: height }),
    ]);
  }
}

// The part of a diagram that is in view, and its shapes.
class Frame {
  constructor(diagram) {
    const { clientWidth: width, clientHeight: height, scrollLeft, scrollTop } = byId("diagram");
    Object.assign(this, {
      diagram,
      story: diagram.story,
      gutter: diagram.gutter,
      width,
      height,
      scrollLeft,
      scrollTop,
    });
    const first = Math.max(0, Math.floor(scrollTop / ROW));
    this.rows = diagram.steps.slice(first, first + Math.ceil(height / ROW)).map((_, index) => first + index);
  }

  x(region) {
    return this.gutter + (this.diagram.laneOf.get(region) + 0.5) * this.diagram.laneWidth - this.scrollLeft;
  }

  y(row) {
    return HEAD + (row + 0.5) * ROW - this.scrollTop;
  }

  shows(region) {
    const slack = this.diagram.laneWidth;
    return this.x(region) > this.gutter - slack && this.x(region) < this.width + slack;
  }

  // The left edge of a reservation's bar, or without one, of the first bar of a lane.
  edge(region, turn) {
    return this.x(region) + 4 + (this.diagram.slotOf.get(turn) ?? 0) * (BAR + 2);
  }

  span(from, to, attributes) {
    const top = Math.max(this.y(this.diagram.rowAt(from)) - 4, 0);
    const bottom = Math.min(this.y(this.diagram.rowAt(to)) + 4, this.height + 2);
    return from < Infinity && top < bottom && svg("rect", { y: top, height: bottom - top, ...attributes });
  }

  run({ name, home, started, ended }) {
    return this.span(started, ended, {
      class: "running",
      x: this.x(home) - 2,
      width: 4,
      style: this.story.colorOf(name),
    });
  }

  bar(turn) {
    const box = { x: this.edge(turn.region, turn), width: BAR, style: this.story.colorOf(turn.task) };
    return [
      turn.served > turn.opened && this.span(turn.opened, turn.served, { class: "queued", ...box }),
      this.span(turn.served, turn.left, { class: "served", ...box }),
    ];
  }

  arrows(row) {
    const step = this.diagram.steps[row];
    const home = this.story.homeOf(step.task);
    const from = { x: this.x(home), y: this.y(row) };
    let look = step.blocked ? { class: "stuck dashed" } : { style: this.story.colorOf(step.task) };
    if (step.isExceptional) look = { class: "stuck" };
    if (step.action === "release" || step.action === "retry") look.class = "dashed";
    const targets = step.regions
      .filter((region) => region !== home)
      .map((region) => {
        const turns = this.diagram.barAt.get(`${step.task} ${region}`) ?? [];
        const edge = this.edge(
          region,
          turns.findLast((it) => it.opened <= step.time && step.time <= it.left),
        );
        const to = { x: edge > from.x ? edge : edge + BAR, y: from.y };
        // An exception travels from the marked region to the task that queries it.
        return step.action === "raise" ? arrow(to, from, look) : arrow(from, to, look);
      });
    return [svg("g", look, svg("circle", { class: "tip", cx: from.x, cy: from.y, r: 3.5 })), ...targets];
  }

  description(row) {
    const { task, text, time, blocked, isExceptional, repeats } = this.diagram.steps[row];
    const look = blocked || isExceptional ? "stuck" : "";
    const x = this.diagram.margin;
    const y = this.y(row);
    const room = Math.floor((this.gutter - x - 6) / CHARACTER);
    const name = svg("tspan", { style: this.story.colorOf(task) }, clip(task, room));
    const rest = task.length < room && clip(` ${text}`, room - task.length);
    return [
      repeats && svg("rect", { class: "cycle", y: y - ROW / 2, width: 4, height: ROW }),
      !blocked && svg("text", { class: "faint end", x: x - 8, y }, String(time + 1)),
      svg("text", { x, y, class: look }, svg("title", {}, `${task} ${text}`), name, rest),
    ];
  }

  laneName(region) {
    const place = { class: "lane middle", x: this.x(region), y: HEAD / 2 };
    return svg("text", place, svg("title", {}, region), clip(region, 22));
  }
}
