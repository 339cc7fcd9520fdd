// The sequence diagram: a lane for each region and a row for each step, with reservations as bars.
// Only what is in view is drawn, so the size of a schedule does not matter.

const ROW = 22, HEAD = 28, BAR = 10, SLOTS = 4, CHARACTER = 7.25;

class Diagram {
  constructor(story, steps) {
    this.story = story;
    this.steps = steps;
    const used = new Set(steps.flatMap((step) => [story.homeOf(step.task), ...step.regions]));
    this.lanes = story.regions.filter((region) => used.has(region));
    this.laneOf = new Map(this.lanes.map((region, lane) => [region, lane]));
    this.laneWidth = 18 + CHARACTER * this.lanes.reduce((most, name) => Math.max(most, clip(name, 22).length), 7);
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
    let low = 0, high = this.steps.length;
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
    const view = byId("diagram"), step = this.steps[row];
    this.resize();
    view.scrollTop = Math.min(Math.max(view.scrollTop, HEAD + (row + 1.5) * ROW - view.clientHeight), row * ROW);
    for (const region of [...step.regions.slice(0, 1), this.story.homeOf(step.task)]) {
      const left = (this.laneOf.get(region) ?? 0) * this.laneWidth;
      view.scrollLeft = Math.min(Math.max(view.scrollLeft, left + this.laneWidth + this.gutter - view.clientWidth), left);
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
    const { clientWidth: width, clientHeight: height, scrollLeft, scrollTop } = byId("diagram");
    const gutter = this.gutter;
    const x = (region) => gutter + (this.laneOf.get(region) + 0.5) * this.laneWidth - scrollLeft;
    const y = (row) => HEAD + (row + 0.5) * ROW - scrollTop;
    const inView = (region) => x(region) > gutter - this.laneWidth && x(region) < width + this.laneWidth;
    const barX = (turn) => x(turn.region) + 4 + this.slotOf.get(turn) * (BAR + 2);
    const span = (from, to, attributes) => {
      const top = Math.max(y(this.rowAt(from)) - 4, 0), bottom = Math.min(y(this.rowAt(to)) + 4, height + 2);
      return from <= to && from < Infinity && top < bottom && svg("rect", { y: top, height: bottom - top, ...attributes });
    };
    const first = Math.max(0, Math.floor(scrollTop / ROW));
    const rows = this.steps.slice(first, first + Math.ceil(height / ROW)).map((step, index) => [step, first + index]);
    const lanes = this.lanes.filter(inView);
    const band = (right) => svg("rect", { class: "now", y: y(current) - ROW / 2, width: right, height: ROW });

    const bars = this.bars.filter((turn) => inView(turn.region)).flatMap((turn) => {
      const box = { x: barX(turn), width: BAR, style: this.story.colorOf(turn.task) };
      return [
        turn.served > turn.opened && span(turn.opened, turn.served, { class: "queued", ...box }),
        span(turn.served, turn.left, { class: "served", ...box }),
      ];
    });
    const runs = this.runs.filter((task) => inView(task.home)).map((task) =>
      span(task.started, task.ended, { class: "running", x: x(task.home) - 2, width: 4, style: this.story.colorOf(task.name) }));

    const arrows = rows.flatMap(([step, row]) => {
      const from = { x: x(this.story.homeOf(step.task)), y: y(row) };
      const look = step.blocked ? { class: "stuck dashed" } : { style: this.story.colorOf(step.task) };
      if (step.action === "release" || step.action === "retry") look.class = "dashed";
      const targets = step.regions.filter((region) => x(region) !== from.x).map((region) => {
        const turn = this.barAt.get(`${step.task} ${region}`)?.findLast((it) => it.opened <= step.time && step.time <= it.left);
        const edge = turn ? barX(turn) : x(region) + 4;
        return arrow(from, { x: edge > from.x ? edge : edge + BAR, y: from.y }, look);
      });
      return [svg("circle", { class: "tip", cx: from.x, cy: from.y, r: 3.5, ...look }), ...targets];
    });

    const labels = rows.flatMap(([step, row]) => {
      const room = Math.floor((gutter - this.margin - 6) / CHARACTER), name = clip(step.task, room);
      return [
        svg("text", { class: "faint end", x: this.margin - 8, y: y(row) }, step.blocked ? "" : String(step.time + 1)),
        svg("text", { x: this.margin, y: y(row), class: step.blocked ? "stuck" : "" },
          svg("title", {}, `${step.task} ${step.text}`),
          svg("tspan", { style: this.story.colorOf(step.task) }, name),
          name.length < room && clip(` ${step.text}`, room - name.length)),
      ];
    });

    fill(byId("canvas"), { width, height }, []);
    show(byId("canvas"), [
      band(width),
      lanes.map((region) => svg("line", { class: "rule", x1: x(region), x2: x(region), y2: height })),
      runs, bars, arrows,
      svg("rect", { class: "paper", width: gutter, height }), band(gutter), labels,
      svg("rect", { class: "paper", width, height: HEAD }),
      lanes.map((region) => svg("text", { class: "lane middle", x: x(region), y: HEAD / 2 }, svg("title", {}, region), clip(region, 22))),
      svg("rect", { class: "paper", width: gutter, height: HEAD }),
      svg("line", { class: "rule", x2: width, y1: HEAD, y2: HEAD }),
      svg("line", { class: "rule", x1: gutter, x2: gutter, y2: height }),
    ]);
  }
}

