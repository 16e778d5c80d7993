// The source pane: one file in colour, with marks on its lines and values beside them.
/* global add, byId, emptied */
/* exported sourcePane */

// heldBack(file, line) gives the words that stand in for a line which is not to be shown yet.
function sourcePane(files, heldBack) {
  "use strict";

  const MARKS = { calling: "waiting for its call", ran: "just run", next: "about to run", died: "died here" };
  const source = byId("source");
  let shownFile = null;

  function list(file) {
    shownFile = file;
    byId("file").textContent = file;
    emptied("source");
    (files.get(file) || []).forEach((pieces, index) => {
      const line = add(source, "div");
      const standIn = heldBack(file, index + 1);
      if (standIn !== null) {
        add(line, "span", standIn, "held-back");
        line.hidden = !standIn;
      }
      for (let at = 0; standIn === null && at < pieces.length; at += 2) {
        add(line, "span", pieces[at], pieces[at + 1]);
      }
      line.dataset.line = index + 1;
    });
  }

  function bringIntoView(line) {
    const top = line.offsetTop - source.scrollTop;
    if (top < line.offsetHeight || top > source.clientHeight - 2 * line.offsetHeight) {
      source.scrollTop = line.offsetTop - (source.clientHeight - line.offsetHeight) / 2;
    }
  }

  // The place is a file and a line. Each mark is a kind, a file and a line.
  function show(place, marks, values) {
    const file = place ? place[0] : shownFile || files.keys().next().value;
    if (file !== shownFile) {
      list(file);
    }
    source.querySelectorAll(".inline, .spoken").forEach((element) => element.remove());
    source.querySelectorAll("div[class]").forEach((line) => line.removeAttribute("class"));
    for (const [kind, name, number] of marks) {
      const line = name === file && source.children[number - 1];
      if (line && !line.classList.contains(kind)) {
        line.classList.add(kind);
        add(line, "span", ` (${MARKS[kind]})`, "spoken");
      }
    }
    for (const [number, text] of values.filter(([number]) => source.children[number - 1])) {
      add(source.children[number - 1], "span", text, "inline");
    }
    if (place && source.children[place[1] - 1]) {
      bringIntoView(source.children[place[1] - 1]);
    }
  }

  return { show, listAgain: () => shownFile !== null && list(shownFile) };
}
