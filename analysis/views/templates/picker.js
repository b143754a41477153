// Looks values up; it computes nothing but which weighting the sliders mean.
(() => {
  const picker = document.getElementById("picker");
  const { steps, start, cells } = JSON.parse(document.getElementById("picker-data").textContent);
  const sliders = [...picker.querySelectorAll("input")];
  let weights = start;

  function show() {
    sliders.forEach((slider, i) => {
      const text = `${+(100 * weights[i] / steps).toFixed(1)}%`;
      slider.value = weights[i];
      slider.setAttribute("aria-valuetext", text);
      slider.nextElementSibling.textContent = text;
    });
    const found = cells[weights.join()];
    picker.querySelectorAll("tbody tr").forEach((row, h) => {
      row.querySelectorAll("td").forEach((cell, c) => { cell.textContent = found.rows[h][c]; });
    });
    picker.querySelectorAll("[data-passes]").forEach((line) => { line.hidden = line.dataset.passes !== String(found.passes); });
  }

  // The other two share what is left, in the proportion that they had when this slider was taken up.
  let held = null, before = weights;
  sliders.forEach((slider, moved) => slider.addEventListener("input", () => {
    if (held !== moved) [held, before] = [moved, weights];
    const [a, b] = [0, 1, 2].filter((i) => i !== moved);
    const left = steps - Number(slider.value), both = before[a] + before[b];
    weights = [0, 0, 0];
    weights[moved] = steps - left;
    weights[a] = Math.round(left * (both ? before[a] / both : 0.5));
    weights[b] = left - weights[a];
    show();
  }));
  picker.hidden = false;
  show();
})();
