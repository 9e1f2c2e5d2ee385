const filters = document.getElementById("filters");
const why = document.getElementById("why");
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function applyFilters() {
  const { who, skill, contract } = filters.elements;
  const shown = new Set();
  const rows = document.querySelectorAll("#grid tbody tr");
  for (const { dataset: nurse } of rows) {
    if (folded(nurse.nurse).includes(folded(who.value.trim()))
        && (!skill.value || nurse.skills.split(" ").includes(skill.value))
        && (!contract.value || nurse.contract === contract.value)) shown.add(nurse.nurse);
  }
  const filtering = shown.size < rows.length;
  for (const row of document.querySelectorAll("tr[data-nurse]")) {
    row.hidden = filtering && !shown.has(row.dataset.nurse);
  }
  document.getElementById("shown").textContent = `${shown.size} of ${rows.length} nurses`;
}

function explain(event) {
  const cell = event.target.closest("[data-why]");
  why.hidden = !cell;
  if (cell) why.textContent = cell.dataset.why;
}

filters.addEventListener("input", applyFilters);
filters.addEventListener("submit", (event) => event.preventDefault());
for (const type of ["mouseover", "focusin", "click"]) document.addEventListener(type, explain);
applyFilters();
