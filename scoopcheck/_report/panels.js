// The state after a step: each task, each queue, and the source. Also the excerpts of other verdicts.

function drawTasks(story, now) {
  const known = [...story.tasks.values()].filter((task) => task.logged <= now.time);
  // The task of a failure may have ended, and is shown at the end all the same.
  const live = known.filter((task) => task.ended >= now.time || (now.blocked && task.steps.at(-1)?.blocked));
  const rows = live.map((task) => {
    // Once the schedule is over, every task of the finding stands where the finding says.
    const step = task.steps.findLast((it) => it.time <= now.time || (now.blocked && it.blocked));
    const state = step ? (step.blocked ?? step).text : "is logged, and has not started";
    return html(
      "tr",
      { class: task.name === now.task ? "now" : "" },
      html("td", { style: story.colorOf(task.name) }, task.name),
      html("td", { class: step?.blocked ? "stuck" : step ? "" : "faint" }, state),
    );
  });
  showRows(byId("tasks"), rows, known.length - live.length, "ended");
}

function drawQueues(story, now) {
  const queues = new Map(
    story.regions.filter((region) => story.made.get(region) <= now.time).map((region) => [region, []]),
  );
  for (const turn of story.reservations) {
    if (turn.opened <= now.time && now.time < turn.left) queues.get(turn.region).push(turn);
  }
  const chip = (turn) => {
    const calls = turn.calls.filter(
      ([time, task]) => time <= now.time && story.tasks.get(task).ended > now.time,
    );
    const names = calls.map(([, task]) => task.replace(/^[^.]*\./, "")).join(", ");
    return html(
      "span",
      { class: `turn${turn.served <= now.time ? " served" : ""}`, style: story.colorOf(turn.task) },
      turn.task,
      turn.closed <= now.time && " (closed)",
      names && `: ${names}`,
    );
  };
  const rows = [...queues]
    .filter(([, turns]) => turns.length)
    .map(([region, turns]) =>
      html(
        "tr",
        { class: now.regions.includes(region) ? "now" : "" },
        html("td", {}, region),
        html("td", {}, turns.map(chip)),
      ),
    );
  showRows(byId("queues"), rows, queues.size - rows.length, "empty");
}

function showRows(table, rows, others, state) {
  show(table, [
    rows,
    others > 0 && html("tr", {}, html("td", { class: "faint", colspan: 2 }, `${others} ${state}`)),
  ]);
  reveal(table.parentElement, table.querySelector(".now"));
}

const sourceLine = (number, marked, ...content) =>
  html("div", { "data-line": number, class: number === marked ? "now" : "" }, content);

function drawExcerpts(excerpts) {
  const panel = ({ title, first, line, lines }) => {
    const rows = lines.map((text, index) => sourceLine(first + index, line, text));
    return html("section", {}, html("h2", {}, title), html("div", { class: "scroll" }, rows));
  };
  show(byId("excerpts"), excerpts.map(panel));
}

function drawSource(sources, now) {
  const { stack = [], reserved = [], values = [] } = now.blocked ?? {};
  const open = (file, line) => {
    byId("file").textContent = `${file}:${line}`;
    show(
      byId("source"),
      (sources.get(file) ?? []).map((text, index) => {
        const here = reserved.filter((it) => it[1] === file && it[2] === index + 1).map(([region]) => region);
        const note = here.length > 0 && html("em", {}, `${here.join(", ")} reserved here`);
        return sourceLine(index + 1, line, text, note);
      }),
    );
    reveal(byId("source"), byId("source").querySelector(".now"));
  };
  const frames = stack.map(([routine, file, line]) => {
    const button = html("button", {}, routine, html("span", { class: "faint" }, ` ${file}:${line}`));
    button.addEventListener("click", () => open(file, line));
    return button;
  });
  show(byId("stack"), [
    values.length > 0 && html("div", { class: "stuck" }, `false, with ${values.join(", ")}`),
    frames,
  ]);
  open(now.file, now.line);
}
