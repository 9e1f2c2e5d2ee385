// One person's own days, taken from the wall's grid, which holds nothing that staff may not see.
const byId = (id) => document.getElementById(id);

function showMonth() {
  const name = byId("me").value;
  const rows = [...document.querySelectorAll(".wall [data-person]")].filter((row) => row.dataset.person === name);
  const cells = rows.flatMap((row) => [...row.cells].slice(1));
  const dates = document.querySelectorAll(".wall [data-day]");
  const part = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  byId("month").replaceChildren(...cells.map((cell, index) => {
    const { day, weekday } = dates[index].dataset, { what, times, role } = cell.dataset;
    const item = document.createElement("li");
    const label = day.startsWith("Week") ? day.replace("Week ", "W") : day.replace(/ \w+$/, (month) => (/ 1 /.test(day) ? month : ""));
    item.append(part("span", label), part("b", what), ...times.split(/–|, /).map((time) => part("span", time)));
    if (role) item.append(part("i", `as ${role}`));
    item.className = cell.className;
    if (!index) item.style.gridColumnStart = Number(weekday) + 1;
    return item;
  }));
  // The address remembers the choice, so that it can be bookmarked.
  if (name) history.replaceState(null, "", `#me=${encodeURIComponent(name)}`);
}

document.body.classList.add("scripted");
byId("mine").hidden = false;
byId("me").addEventListener("change", showMonth);
byId("me").value = [...byId("me").options].find(({ value }) => location.hash === `#me=${encodeURIComponent(value)}`)?.value ?? "";
showMonth();
