// A teacher's notes. The browser keeps what is typed, and a saved copy of the page has them all.
/* global byId */
/* exported teacherNotes */

// The document is this page as it was before any script changed it.
function teacherNotes(untouched, fileName, onChange) {
  "use strict";

  const editor = byId("editor");
  const inFile = JSON.parse(byId("notes").textContent);
  const prefix = `nacre-note ${byId("data").dataset.id} `;
  const notes = Object.assign({}, inFile);
  let saved = inFile;
  let step = 0;
  let hasTyped = false;
  let isKept = true;

  // A browser may be set to refuse storage, and the notes then last only as long as the page.
  function withStorage(use) {
    try {
      use(window.localStorage);
    } catch (refusal) {
      isKept = false;
      console.warn(refusal);
    }
  }

  // A draft is for the note that it replaced, so it does not hide another in a copy of the page.
  const keyOf = (at) => `${prefix}${at} ${inFile[at] || ""}`;
  const differing = (other) => Object.keys(notes).filter((at) => notes[at] !== (other[at] || ""));

  function restore(storage) {
    for (const key of Object.keys(storage).filter((each) => each.startsWith(prefix))) {
      const at = parseInt(key.slice(prefix.length), 10);
      if (key === keyOf(at)) {
        notes[at] = storage.getItem(key);
      }
    }
  }

  function showState() {
    const count = differing(saved).length;
    const where = isKept ? "only in this browser" : "not saved";
    byId("unsaved").textContent = count ? `${count === 1 ? "1 note is" : `${count} notes are`} ${where}` : "";
    byId("discard").hidden = !differing(inFile).length;
  }

  function takeEditor() {
    if (editor.value !== (notes[step] || "")) {
      hasTyped = true;
      notes[step] = editor.value;
      withStorage((storage) => storage.setItem(keyOf(step), editor.value));
      showState();
      onChange();
    }
  }

  function show(at) {
    step = at;
    editor.value = notes[step] || "";
  }

  function showAll() {
    show(step);
    showState();
    onChange();
  }

  function saveCopy() {
    takeEditor();
    saved = Object.assign({}, notes);
    untouched.querySelector("#notes").textContent = JSON.stringify(notes).replace(/</g, "\\u003c");
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([`<!DOCTYPE html>\n${untouched.outerHTML}`], { type: "text/html" }));
    link.download = fileName;
    link.click();
    showState();
  }

  function discard() {
    if (window.confirm("Discard the notes that are not in this file?")) {
      for (const at of differing(inFile)) {
        notes[at] = inFile[at] || "";
        withStorage((storage) => storage.removeItem(keyOf(at)));
      }
      saved = inFile;
      showAll();
      editor.focus();
    }
  }

  editor.addEventListener("input", takeEditor);
  byId("save").addEventListener("click", saveCopy);
  byId("discard").addEventListener("click", discard);
  window.addEventListener("storage", () => {
    withStorage(restore);
    showAll();
  });
  window.addEventListener("beforeunload", (event) => {
    if (hasTyped && differing(saved).length) {
      event.preventDefault();
    }
  });
  withStorage(restore);
  showState();
  return { show, at: (at) => notes[at] || "" };
}
