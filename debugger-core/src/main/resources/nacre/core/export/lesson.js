// Asks a lesson's question, and holds back its hint and its answer until they are asked for.
/* global byId */
/* exported lessonBar */

function lessonBar(lesson, program, onChange) {
  "use strict";

  const isShown = { hint: false, answer: false };

  function toggle(name) {
    isShown[name] = !isShown[name];
    byId(`${name}-text`).textContent = isShown[name] ? lesson[name][0] : "";
    byId(name).setAttribute("aria-expanded", isShown[name]);
    onChange();
  }

  // Null for a line that may be shown. Of the rest, all but the first are left out.
  function heldBack(file, line) {
    for (const name of lesson && file === program ? Object.keys(isShown) : []) {
      const [, first, last] = lesson[name];
      if (!isShown[name] && line >= first && line <= last) {
        return line === first ? `# (the ${name} is hidden)` : "";
      }
    }
    return null;
  }

  // In a search for a bug, Nacre's account of a step is a hint, and a cause is the answer.
  const mayExplain = (isCause) => !lesson || !lesson.hasBug || isShown.answer || (isShown.hint && !isCause);

  if (lesson) {
    byId("lesson").hidden = false;
    byId("question").textContent = lesson.question;
    byId("to-stop").textContent = `Go to line ${lesson.line}`;
    for (const name of Object.keys(isShown)) {
      byId(name).hidden = !lesson[name][0] && !lesson.hasBug;
      byId(name).addEventListener("click", () => toggle(name));
    }
  }
  return { heldBack, mayExplain };
}
