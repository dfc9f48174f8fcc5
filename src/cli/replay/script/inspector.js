// The selected agent: its goal and whole way on the map, and its facts beside it.
/* global recording, rows, word, element, layers, player, view, crowd, trace, disc */
/* exported facts, selectAt */

/** Each is a title and text(row, index), for a row of the recording and an index into `crowd`. */
const facts = [];

/** Selects the agent nearest to a pixel, or nobody. */
function selectAt(across, down) {
  const [x, y] = view.toWorld(across, down);
  let nearest = view.pixels(12);
  player.selected = -1;
  for (let index = 0; index < crowd.count; index++) {
    const gap = Math.hypot(crowd.x[index] - x, crowd.y[index] - y) - rows.radius[crowd.row[index]] / 100;
    if (gap < nearest) [nearest, player.selected] = [gap, rows.number[crowd.row[index]]];
  }
}

{
  const pair = (x, y) => `${x.toFixed(1)}, ${y.toFixed(1)}`;
  const place = (x, y) => pair(x + recording.origin[0], y + recording.origin[1]);

  /** Its text, and where it is if it has a place. */
  function goalOf(row) {
    const [subject, point] = [rows.subject[row], [rows.goalX[row] / 100, rows.goalY[row] / 100]];
    const then = rows.leaves[row] ? ", then leave" : "";
    switch (word("goal", row)) {
      case "point":
        return { text: place(...point) + then, point };
      case "region":
        return { text: (recording.regions[subject]?.name ?? "a region") + then, point };
      case "attractor":
        return { text: `visit ${recording.attractors[subject]?.name ?? "an attractor"}`, point };
      case "wait":
        return { text: `wait at ${recording.attractors[subject]?.name ?? "an attractor"}`, point };
      case "hold":
        return { text: "wait here", point };
      case "agent": {
        const leader = crowd.find(subject);
        return { text: `follow agent ${subject}`, point: leader >= 0 && [crowd.x[leader], crowd.y[leader]] };
      }
      case "velocity":
        return { text: `walk at ${pair(...point)} m/s` };
      default:
        return { text: "none" };
    }
  }

  facts.push(
    ["name", (row) => word("name", row)],
    ["goal", (row) => goalOf(row).text],
    ["state", (row) => word("state", row)],
    ["activity", (row) => [word("activity", row).replaceAll("_", " "), word("detail", row)].filter(Boolean).join(": ")],
    ["category", (row) => word("category", row)],
    ["personality", (row) => word("personality", row)],
    ["need", (row) => word("need", row)],
    ["extraversion", (row) => rows.extraversion[row] / 10],
    ["speed", (_, index) => `${crowd.speed[index].toFixed(1)} m/s`],
    ["position", (_, index) => place(crowd.x[index], crowd.y[index])],
  );

  layers.push({
    update() {
      const index = crowd.find(player.selected);
      const heading = document.getElementById("selection");
      heading.hidden = player.selected < 0;
      heading.textContent = `Agent ${player.selected}${index < 0 ? " (not here now)" : ""}`;
      document.getElementById("hint").hidden = !heading.hidden;
      const lines = (index < 0 ? [] : facts).flatMap(([title, text]) => {
        const value = text(crowd.row[index], index);
        return value ? [element("dt", title), element("dd", value)] : [];
      });
      document.getElementById("details").replaceChildren(...lines);
    },

    draw(context) {
      const index = crowd.find(player.selected);
      if (index < 0) return;
      const [row, here] = [crowd.row[index], [crowd.x[index], crowd.y[index]]];
      context.lineWidth = view.pixels(1.5);
      const [past, future] = [[rows.previous, row, "#ffffff40"], [rows.next, rows.next[row], "#ffffffa0"]];
      for (const [link, first, color] of [past, future]) {
        trace(context, [here]);
        for (let other = first; other >= 0; other = link[other]) {
          context.lineTo(rows.x[other] / 100, rows.y[other] / 100);
        }
        context.strokeStyle = color;
        context.stroke();
      }
      context.strokeStyle = "#ffffff";
      disc(context, ...here, rows.radius[row] / 100 + view.pixels(4));
      context.stroke();

      const { point } = goalOf(row);
      if (!point) return;
      for (const size of [2, 7]) {
        disc(context, ...point, view.pixels(size));
        context.stroke();
      }
      context.setLineDash([view.pixels(1), view.pixels(5)]);
      trace(context, [here, point]);
      context.stroke();
    },
  });
}
