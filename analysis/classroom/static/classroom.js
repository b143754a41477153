// Sends each form to the server as one Shiny input. Nothing is calculated here.
"use strict";
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const values = (form) => Object.fromEntries(new FormData(form));
const played = () => byId("efforts").value.split(" ").filter(Boolean);
const over = () => played().length >= byId("efforts").dataset.years;
const waiting = new Set(), moved = new Set(), opened = new Set();
let connected = false;
document.documentElement.lang = document.querySelector("main").lang;

// A live form has one question out at a time, so that dragging a slider builds no queue on the server.
function send(form) {
  const name = form.dataset.input;
  if (!connected) return;
  if (!("live" in form.dataset)) return Shiny.setInputValue(name, values(form));
  sessionStorage.setItem(name, JSON.stringify(values(form)));
  byId("fish").setAttribute("aria-disabled", over());
  if (waiting.has(name)) return moved.add(name);
  waiting.add(name);
  Shiny.setInputValue(name, values(form), { priority: "event" });
}

function alignSliders(form) {
  for (const slider of all("[type=range]", form)) slider.value = slider.nextElementSibling.value;
}

function show() {
  const links = all("#pages a"), current = links.find((link) => link.hash === location.hash) ?? links[0];
  for (const link of links) {
    const section = byId(`page-${link.hash.slice(1)}`);
    link.setAttribute("aria-current", link === current ? "page" : "false");
    section.hidden = link !== current;
    if (section.hidden || !connected || opened.has(section)) continue;
    opened.add(section);
    all("form", section).forEach(send);
  }
  for (const link of all(".language")) link.hash = current.hash;
}

for (const form of all("form")) {
  // So that a game and the sliders outlast a reload or a change of language.
  const kept = JSON.parse(sessionStorage.getItem(form.dataset.input)) ?? {};
  for (const [name, value] of Object.entries(kept)) if (form.elements[name]) form.elements[name].value = value;
  alignSliders(form);
  form.addEventListener(form.dataset.input === "options" ? "change" : "input", ({ target }) => {
    if (target.type === "range") target.nextElementSibling.value = target.value;
    else alignSliders(form);
    if (target.id === "game") byId("efforts").value = "";
    if (!target.id.startsWith("boats")) send(form);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => {
    const game = byId("game").value;
    setTimeout(() => {
      byId("game").value = game;
      if (form.elements.efforts) form.elements.efforts.value = "";
      send(form);
    });
  });
}

byId("game").addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
byId("fish").form.addEventListener("submit", ({ target }) => {
  if (over()) return;
  byId("efforts").value = [...played(), byId("boats").value].join(" ");
  send(target);
});

byId("terms").addEventListener("submit", () => Shiny.setInputValue("make", 1, { priority: "event" }));
byId("upload").addEventListener("change", ({ target }) => {
  const [file] = target.files, reader = new FileReader();
  if (!file) return;
  const deliver = (content) => {
    Shiny.setInputValue("file", { name: file.name, size: file.size, content }, { priority: "event" });
    byId("make").disabled = false;
  };
  if (file.size > target.dataset.most) return deliver("");
  reader.onloadend = () => deliver(reader.result?.split(",").pop() ?? "");
  reader.readAsDataURL(file);
});
// A browser reports no change when a mended file of the same name is chosen again.
byId("upload").addEventListener("click", ({ target }) => (target.value = ""));

$(document).on("shiny:sessioninitialized", () => {
  connected = true;
  Shiny.setInputValue("language", document.documentElement.lang);
  show();
});
$(document).on("shiny:value shiny:error", (event) => {
  const name = event.name.replace("_panel", "");
  if (event.type === "shiny:value" && !event.value) return event.preventDefault(); // Not asked for yet.
  waiting.delete(name);
  if (moved.delete(name)) send(document.querySelector(`[data-input=${name}]`));
});
$(document).on("shiny:disconnected", () => (byId("offline").hidden = false));
addEventListener("hashchange", show);
show();
