// The dialog that shows the whole of a value, with all of its keys, elements or characters.
/* global add, byId, emptied */
/* exported valueDialog */

function valueDialog(data) {
  "use strict";

  const part = (index) => data.parts[index];
  const dialog = byId("value");

  // Its title and slots at a step, or null.
  function contentsAt(step, id) {
    const version = (data.values[id] || []).filter(([since]) => since <= step).pop();
    if (!version) {
      return null;
    }
    const [title, runs] = part(version[1]);
    return { title, slots: [].concat(...runs.map(part)).map(part) };
  }

  // What a slot refers to is listed only when it is opened, since it may lead back to itself.
  function addSlots(parent, step, slots) {
    const list = add(parent, "ul");
    for (const [name, whole] of slots) {
      const [text, remark, id] = part(whole);
      const inner = contentsAt(step, id);
      let row = add(list, "li");
      if (inner && inner.slots.length) {
        const details = add(row, "details");
        details.addEventListener("toggle", () => addSlots(details, step, inner.slots), { once: true });
        row = add(details, "summary");
      }
      add(row, "span", `${name} `, "name");
      add(row, "span", inner ? inner.title : text);
      add(row, "small", remark);
    }
  }

  // The value is its text, a remark, and the id of what it refers to.
  function open(step, name, [text, remark, id]) {
    const contents = contentsAt(step, id);
    const body = emptied("value-body");
    byId("value-name").textContent = `${name} ${contents ? contents.title : ""}`.trim();
    if (contents) {
      addSlots(body, step, contents.slots);
    } else {
      add(add(body, "p", text), "small", remark);
    }
    dialog.showModal();
    body.scrollTop = 0;
    body.focus();
  }

  byId("value-close").addEventListener("click", () => dialog.close());
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  return { open, has: (step, id) => contentsAt(step, id) !== null };
}
