// The picture of a step. It scrolls sooner than have its text under 12 pixels.
/* global byId */
/* exported graphPane */

function graphPane() {
  "use strict";

  const graph = byId("graph");
  const picture = byId("picture");

  // An arrow lights itself and its card. A card lights the arrows that lead to it.
  function light(element) {
    const chosen = element && element.closest(".link, .card");
    const key = chosen && (chosen.dataset.to || chosen.dataset.key);
    for (const each of graph.children) {
      const isPartner = chosen && (chosen.dataset.to ? each.dataset.key : each.dataset.to) === key;
      each.classList.toggle("lit", Boolean(isPartner || (each === chosen && chosen.dataset.to)));
    }
    graph.classList.toggle("tracing", Boolean(graph.querySelector(".link.lit")));
  }

  function lightFocused() {
    light(graph.contains(document.activeElement) ? document.activeElement : null);
  }

  // A line is too thin to point at, so a wide and invisible copy of it stands in.
  function makeReachable(link) {
    link.setAttribute("tabindex", "0");
    link.setAttribute("role", "img");
    link.appendChild(link.querySelector(".line").cloneNode()).setAttribute("class", "reach");
  }

  function revealCurrentFrame() {
    const frame = graph.querySelector(".current");
    if (frame) {
      const card = frame.getBoundingClientRect();
      const view = picture.getBoundingClientRect();
      const below = card.bottom - (view.top + picture.clientHeight);
      picture.scrollTop += Math.min(card.top - view.top, Math.max(0, below));
    }
  }

  picture.addEventListener("pointerover", (event) => light(event.target));
  picture.addEventListener("pointerleave", lightFocused);
  picture.addEventListener("focusin", (event) => light(event.target));
  picture.addEventListener("focusout", () => light(null));

  return {
    // The pieces are SVG that Nacre drew, with the program's text already escaped.
    show(width, height, pieces) {
      graph.setAttribute("viewBox", `0 0 ${Math.max(1, width)} ${Math.max(1, height)}`);
      graph.style.setProperty("--width", width);
      graph.style.setProperty("--height", height);
      graph.innerHTML = pieces.join("");
      graph.querySelectorAll(".link").forEach(makeReachable);
      light(null);
      revealCurrentFrame();
    },
  };
}
