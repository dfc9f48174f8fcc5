// The ways to colour agents, and the legend.
/* global timeline, rows, element, layers, floors, crowd */
/* exported PALETTE, colorings, groups */

const PALETTE = [
  "#5ec8f2", "#ffb454", "#ff6b8b", "#7ee081", "#b794ff", "#f4e76e", "#3fd9c2", "#f58ae0", "#7d9bff", "#d9a98c",
];

/** Each has the `names` and `colors` of its groups, and group(index), for an index into `crowd`. */
const colorings = (() => {
  const RAMP = ["#ff5470", "#ff9355", "#f7d560", "#a5e075", "#46d7bd", "#5eb4f7"];
  const STATES = {
    moving: "#5ec8f2", arrived: "#7ee081", visiting: "#ffb454", idle: "#a3afc2", blocked: "#ff5470",
    partial: "#f4e76e", unreachable: "#f58ae0", off_mesh: "#ffffff", on_link: "#b794ff", paused: "#6b778c",
  };
  const ACTIVITIES = {
    walking: "#5ec8f2", standing: "#a3afc2", queueing: "#f4e76e", sitting: "#7ee081", visiting: "#ffb454",
    meeting_need: "#ff6b8b", waiting_for_group: "#b794ff",
  };

  const byWord = (column, fixed = {}) => {
    const used = new Uint8Array(timeline.words.length);
    for (const index of rows[column]) used[index] = 1;
    const names = timeline.words.filter((_, index) => used[index]).sort();
    const places = new Map(names.map((name, place) => [name, place]));
    const groupOfWord = timeline.words.map((name) => places.get(name));
    let taken = 0;
    const color = (name) => (Object.hasOwn(fixed, name) ? fixed[name] : PALETTE[taken++ % PALETTE.length]);
    return {
      names: names.map((name) => name || "none"),
      colors: names.map(color),
      group: (index) => groupOfWord[rows[column][crowd.row[index]]],
    };
  };

  const byBand = (step, unit, value) => ({
    names: RAMP.map((_, band) => {
      const [low, high] = [band, band + 1].map((edge) => +(edge * step).toFixed(2));
      return band + 1 < RAMP.length ? `${low} to ${high} ${unit}` : `${low} ${unit} or more`;
    }),
    colors: RAMP,
    group: (index) => Math.min(Math.floor(value(index) / step), RAMP.length - 1),
  });

  const all = new Map([
    ["category", byWord("category", { "": "#a3afc2" })],
    ["personality", byWord("personality", { neutral: "#a3afc2" })],
    ["state", byWord("state", STATES)],
    ["activity", byWord("activity", ACTIVITIES)],
    ["group", {
      names: rows.group.some(Boolean)
        ? ["alone", ...PALETTE.map((_, index) => `groups ${index + 1}, ${index + 1 + PALETTE.length}, …`)]
        : [],
      colors: ["#a3afc2", ...PALETTE],
      group: (index) => rows.group[crowd.row[index]] && 1 + ((rows.group[crowd.row[index]] - 1) % PALETTE.length),
    }],
    ["need", byWord("need", { "": "#a3afc2" })],
    ["extraversion", {
      names: rows.extraversion.some(Boolean) ? ["introvert", "in between", "extravert"] : [],
      colors: ["#7d9bff", "#a3afc2", "#ffb454"],
      group: (index) => 1 + Math.sign(Math.trunc(rows.extraversion[crowd.row[index]] / 10)),
    }],
    ["speed", byBand(0.3, "m/s", (index) => crowd.speed[index])],
    ["radius", byBand(0.1, "m", (index) => rows.radius[crowd.row[index]] / 100 + 1e-6)],
    ["floor", {
      names: floors.names,
      colors: floors.names.map((_, floor) => PALETTE[floor % PALETTE.length]),
      group: (index) => floors.at(rows.z[crowd.row[index]] / 100),
    }],
  ]);
  return new Map([...all].filter(([name, { names }]) => names.length > 1 || name === "state"));
})();

/** The crowd under the chosen colouring, as { name, color, members }. */
const groups = [];

layers.push({
  update() {
    const { names, colors, group } = colorings.get(document.getElementById("color").value);
    groups.length = 0;
    names.forEach((name, index) => groups.push({ name, color: colors[index], members: [] }));
    for (let index = 0; index < crowd.count; index++) groups[group(index)].members.push(index);

    const entry = ({ name, color, members }) => {
      const dot = element("i");
      dot.style.background = color;
      return element("li", dot, element("span", name), element("b", members.length));
    };
    document.getElementById("legend").replaceChildren(...groups.slice(0, 30).map(entry));
  },
});
