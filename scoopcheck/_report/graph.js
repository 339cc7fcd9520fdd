// The wait-for graph of the last state, on a ring. An edge leads from a task to the task that it waits for,
// or, from a wait condition or a polling loop, to the regions that would have to change.

const NAMED_NODES = 8;

function drawGraph(story, chosen, choose) {
  const { width, height } = byId("graph").getBoundingClientRect();
  const nodes = new Map(story.blocked.map((task) => [task.task, { name: task.task, task }]));
  const edges = story.blocked.flatMap((task) => {
    const onCondition = task.state === "condition" || task.state === "polling";
    const label = onCondition ? task.clause : task.waits.join(", ");
    return (onCondition ? task.waits : task.waitsFor).map((name) => {
      if (!nodes.has(name)) nodes.set(name, { name, isRegion: onCondition });
      return { from: nodes.get(task.task), to: nodes.get(name), label, onCondition };
    });
  });

  const crowded = nodes.size > NAMED_NODES,
    centre = { x: width / 2, y: height / 2 };
  const reach =
    nodes.size > 1
      ? { x: width / 2 - (crowded ? 20 : 80), y: height / 2 - (crowded ? 16 : 36) }
      : { x: 0, y: 0 };
  const radius = crowded ? Math.max(1.5, Math.min(6, 350 / nodes.size)) : 8;
  [...nodes.values()].forEach((node, index) => {
    const angle = (2 * Math.PI * index) / nodes.size - Math.PI / 2;
    Object.assign(node, { x: centre.x + reach.x * Math.cos(angle), y: centre.y + reach.y * Math.sin(angle) });
  });

  const towards = (a, b, distance) => {
    const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
    return { x: a.x + ((b.x - a.x) * distance) / length, y: a.y + ((b.y - a.y) * distance) / length };
  };
  const lines = edges.flatMap(({ from, to, label, onCondition }) => {
    const look = { class: `edge ${onCondition ? "dashed " : ""}${from.name === chosen ? "stuck" : "faint"}` };
    if (crowded && from.name !== chosen) {
      return svg("g", look, svg("path", { class: "shaft", d: `M${from.x},${from.y} L${to.x},${to.y}` }));
    }
    // Bent, so that the two edges between a pair stay apart, and an edge to the task itself shows.
    const isMutual = nodes.size === 2 && to.task?.waitsFor.includes(from.name);
    const bend = isMutual ? 0.7 : 0;
    const via =
      from === to
        ? { x: from.x + 90, y: from.y - 70 }
        : {
            x: (from.x + to.x) / 2 + bend * (to.y - from.y),
            y: (from.y + to.y) / 2 - bend * (to.x - from.x),
          };
    const middle = { x: (from.x + 2 * via.x + to.x) / 4, y: (from.y + 2 * via.y + to.y) / 4 };
    const gap = crowded ? 0 : radius + 3;
    return [
      arrow(towards(from, via, gap), towards(to, via, gap), look, via),
      !crowded && svg("text", { class: "middle halo", ...middle }, svg("title", {}, label), clip(label, 26)),
    ];
  });

  const dots = [...nodes.values()].map((node) => {
    const below = node.y >= centre.y - 1;
    const dot = svg(
      "g",
      { class: `node${node.name === chosen ? " chosen" : ""}`, style: story.colorOf(node.name) },
      svg("title", {}, node.name),
      node.isRegion
        ? svg("rect", { x: node.x - 7, y: node.y - 7, width: 14, height: 14 })
        : svg("circle", { cx: node.x, cy: node.y, r: node.name === chosen ? Math.max(radius, 4) : radius }),
      !crowded &&
        svg("text", { class: "middle halo", x: node.x, y: node.y + (below ? 22 : -22) }, clip(node.name, 22)),
    );
    if (node.task) dot.addEventListener("click", () => choose(node.name));
    return dot;
  });

  // There is no room for names on a crowded ring, so its middle speaks for the chosen task.
  const task = nodes.get(chosen)?.task;
  const caption = [`${story.blocked.length} tasks; click one`];
  if (task)
    caption.unshift(
      task.task,
      ...(task.waitsFor.length ? ["waits for", task.waitsFor.join(", ")] : [task.brief]),
      "",
    );
  const words = crowded
    ? caption.map((line, index) =>
        svg(
          "text",
          {
            class: `middle halo${index === caption.length - 1 ? " faint" : ""}`,
            x: centre.x,
            y: centre.y + (index - (caption.length - 1) / 2) * 17,
          },
          clip(line, 40),
        ),
      )
    : [];
  show(byId("graph"), [lines, dots, words]);
}
