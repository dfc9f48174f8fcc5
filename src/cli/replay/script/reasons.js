// Why the selected agent goes where it does: its group, and the top of what it weighs. reasons.rs describes the
// packing.
/* global recording, timeline, rows, element, layers, player, crowd, facts */

{
  const COLUMNS = [rows.influence1, rows.influence2, rows.influence3, rows.influence4, rows.influence5];
  const groupName = (number) => recording.groups[number - 1] ?? `group ${number}`;

  function unpack(packed) {
    const hundredths = packed & 4095;
    const value = hundredths === 4095 ? Infinity : hundredths / 100 - 1;
    return { name: timeline.words[packed >> 13], chosen: Boolean(packed & 4096), value };
  }

  function entry({ name, chosen, value }) {
    const item = element("li", element("span", name), element("b", value === Infinity ? "∞" : value.toFixed(2)));
    item.classList.toggle("chosen", chosen);
    item.classList.toggle("repels", value < 0);
    item.style.setProperty("--share", `${100 * Math.min(Math.abs(value), 1)}%`);
    return item;
  }

  facts.push(["group", (row) => rows.group[row] && groupName(rows.group[row])]);

  layers.push({
    update() {
      const index = crowd.find(player.selected);
      const packed = index < 0 ? [] : COLUMNS.map((column) => column[crowd.row[index]]).filter(Boolean);
      document.getElementById("influences").replaceChildren(...packed.map(unpack).map(entry));
    },
  });
}
