// Makes the page's elements. Whatever came from the program is set as text.
/* exported byId, add, addButton, emptied */

function byId(id) {
  "use strict";
  return document.getElementById(id);
}

function add(parent, tag, text, className) {
  "use strict";
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text || "";
  if (className) {
    element.className = className;
  }
  return element;
}

function addButton(parent, text, className, action) {
  "use strict";
  const button = add(parent, "button", text, className);
  button.type = "button";
  button.addEventListener("click", action);
  return button;
}

function emptied(id) {
  "use strict";
  const element = byId(id);
  element.textContent = "";
  return element;
}
