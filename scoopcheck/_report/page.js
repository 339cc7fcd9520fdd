// Reads the report, and keeps the panels at one step of one finding.

class Task {
  constructor(name, logged) {
    Object.assign(this, { name, logged, started: Infinity, ended: Infinity, home: undefined, steps: [] });
  }

  isIn(times) {
    return this.steps.some((step) => times.has(step.time));
  }
}

// A finding, indexed. After its schedule comes one more step for each of its tasks: where that one stands.
class Story {
  constructor({ steps, reservations, blocked, runtime, exceptional, cycle }) {
    Object.assign(this, { blocked, runtime, length: steps.length, cycle: cycle ?? Infinity });
    this.steps = [
      ...steps.map(([task, action, regions, text, file, line, matters]) => ({
        task,
        action,
        regions,
        text,
        file,
        line,
        matters,
      })),
      ...blocked.map((it) => ({
        task: it.task,
        regions: it.waits,
        text: it.brief,
        file: it.where[0],
        line: it.where[1],
        matters: 1,
        blocked: it,
      })),
    ];
    this.reservations = reservations.map(([task, region, opened, served, closed, left, calls]) => ({
      task,
      region,
      opened,
      served: served ?? Infinity,
      closed: closed ?? Infinity,
      left: left ?? Infinity,
      calls,
    }));

    this.tasks = new Map();
    this.made = new Map();
    for (const [time, name] of this.reservations.flatMap((turn) => turn.calls).sort((a, b) => a[0] - b[0])) {
      this.tasks.set(name, new Task(name, time));
    }
    this.steps.forEach((step, time) => {
      step.time = time;
      step.repeats = this.cycle <= time && time < this.length;
      if (!this.tasks.has(step.task)) this.tasks.set(step.task, new Task(step.task, time));
      const task = this.tasks.get(step.task);
      task.steps.push(step);
      if (step.action === "start") Object.assign(task, { started: time, home: step.regions[0] });
      if (step.action === "drop") task.home = step.regions[0];
      if (step.action === "end" || step.action === "drop") task.ended = time;
      for (const region of step.regions) if (!this.made.has(region)) this.made.set(region, time);
    });
    for (const time of exceptional) this.steps[time].isExceptional = true;
    this.regions = [...this.made.keys()];
    // The tasks of the finding come first, and then those whose steps led to it.
    const actors = new Set([...blocked, ...this.steps.filter((step) => step.matters)].map((it) => it.task));
    this.colors = new Map([...actors].map((task, index) => [task, `color: var(--task-${index % 5})`]));
  }

  homeOf(task) {
    return this.tasks.get(task).home;
  }

  colorOf(task) {
    return this.colors.get(task) ?? "color: var(--faint)";
  }
}

function start(report) {
  const sources = new Map(report.sources);
  let story, diagram, row;

  function goTo(target) {
    row = Math.max(0, Math.min(diagram.steps.length - 1, target));
    const now = diagram.steps[row];
    const position = `step ${now.time + 1} of ${story.length}${now.repeats ? ", in the cycle" : ""}`;
    byId("position").textContent = now.blocked ? "the last state" : position;
    diagram.scrollTo(row);
    diagram.draw(row);
    drawGraph(story, now.task, (task) => goTo(diagram.steps.findLastIndex((step) => step.task === task)));
    drawTasks(story, now);
    drawQueues(story, now);
    drawSource(sources, now);
  }

  function layOut(time) {
    diagram = new Diagram(
      story,
      story.steps.filter((step) => step.matters || byId("all").checked),
    );
    goTo(diagram.rowAt(time));
  }

  const advise = (hints, before, after) => {
    const lines = [before, ...[...hints, ...report.remedies].map((hint) => `Hint: ${hint}`), after];
    byId("advice").textContent = lines.filter(Boolean).join("\n");
  };
  const label = ({ verdict, title }) => [html("b", { class: verdict }, verdict), ` ${title}`];
  const buttons = report.cases.map((finding) => {
    const button = html("button", {}, label(finding));
    button.addEventListener("click", () => {
      for (const other of buttons) other.setAttribute("aria-pressed", other === button);
      story = new Story(finding);
      advise(finding.hints, finding.fate, report.difference);
      byId("schedule-title").textContent = `Schedule under ${story.runtime}`;
      byId("graph-panel").hidden = finding.verdict === "failure";
      // A stall opens at the condition that stays false, and not at a task that is only held up by it.
      const cause = story.steps.findLast((step) => step.blocked?.state === "condition");
      layOut(cause?.time ?? story.steps.length);
    });
    return button;
  });
  show(byId("verdicts"), [buttons, report.others.map((result) => html("span", {}, label(result)))]);
  drawExcerpts(report.excerpts);
  if (!buttons.length) return advise([]);

  const moves = {
    first: () => goTo(0),
    back: () => goTo(row - 1),
    forward: () => goTo(row + 1),
    last: () => goTo(Infinity),
  };
  const keys = {
    Home: moves.first,
    End: moves.last,
    ArrowLeft: moves.back,
    ArrowUp: moves.back,
    ArrowRight: moves.forward,
    ArrowDown: moves.forward,
    PageUp: () => goTo(row - 10),
    PageDown: () => goTo(row + 10),
    a: () => byId("all").click(),
    A: () => byId("all").click(),
  };
  for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", move);
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  byId("all").addEventListener("change", () => layOut(diagram.steps[row].time));
  byId("diagram").addEventListener("scroll", () => diagram.draw(row));
  byId("canvas").addEventListener(
    "click",
    (event) => diagram.rowUnder(event) >= 0 && goTo(diagram.rowUnder(event)),
  );
  window.addEventListener("resize", () => goTo(row));

  byId("finding").hidden = false;
  byId("text").open = false;
  buttons[0].click();
}

start(JSON.parse(byId("data").textContent));
