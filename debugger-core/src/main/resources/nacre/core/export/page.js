// Shows one step of a recording at a time. Whatever came from the program is set as text.
(function () {
  "use strict";

  const byId = (id) => document.getElementById(id);
  const untouched = document.documentElement.cloneNode(true);
  const data = JSON.parse(byId("data").textContent);
  const notes = JSON.parse(byId("notes").textContent);
  const files = new Map(Object.entries(data.files));
  const first = data.first;
  const last = first + data.steps.length - 1;
  const part = (index) => data.parts[index];
  let current = first;
  let shownFile = null;

  function add(parent, tag, text, className) {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text || "";
    if (className) {
      element.className = className;
    }
    return element;
  }

  function emptied(id) {
    const element = byId(id);
    element.textContent = "";
    return element;
  }

  // Perl stands between backticks.
  function addWords(parent, text) {
    const pieces = text.split("`");
    if (pieces.length % 2 === 0) {
      add(parent, "span", text);
    } else {
      pieces.forEach((piece, index) => add(parent, index % 2 ? "code" : "span", piece));
    }
  }

  function showSource(frames) {
    const source = byId("source");
    const own = frames.find(([, file]) => files.has(file));
    const file = own ? own[1] : shownFile || files.keys().next().value;
    if (file !== shownFile) {
      shownFile = file;
      byId("file").textContent = file;
      emptied("source");
      for (const line of files.get(file) || []) {
        add(source, "div", line, /^\s*#/.test(line) ? "comment" : "");
      }
    }
    source.querySelectorAll(".next, .calling").forEach((line) => line.classList.remove("next", "calling"));
    for (const frame of frames.filter(([, name]) => name === file)) {
      const line = source.children[frame[2] - 1];
      if (line) {
        line.classList.add(frame === frames[0] ? "next" : "calling");
      }
    }
    const here = own && source.children[own[2] - 1];
    if (here) {
      const top = here.offsetTop - source.scrollTop;
      if (top < here.offsetHeight || top > source.clientHeight - 2 * here.offsetHeight) {
        source.scrollTop = here.offsetTop - source.clientHeight / 2;
      }
    }
  }

  function addVariables(title, place, rows) {
    add(add(byId("stack"), "h3", title), "small", place);
    const table = add(byId("stack"), "table");
    for (const [name, value, remark] of rows.map(part)) {
      const row = add(table, "tr");
      add(row, "th", name);
      add(add(row, "td", value), "small", remark);
    }
  }

  function showStack(frames, globals, events) {
    const list = emptied("events");
    events.forEach((event) => addWords(add(list, "li"), event));
    emptied("stack");
    for (const [title, file, line, rows] of frames) {
      addVariables(title, file && `${file}:${line}`, part(rows));
    }
    if (globals.length) {
      addVariables("package variables", "", globals);
    }
  }

  // The pieces are SVG that Nacre drew, with the program's text already escaped.
  function showGraph([width, height, ...pieces]) {
    const graph = byId("graph");
    graph.setAttribute("viewBox", `0 0 ${Math.max(1, width)} ${Math.max(1, height)}`);
    graph.style.setProperty("--width", `${width / 13}rem`);
    graph.innerHTML = pieces.map(part).join("");
  }

  function showOutput() {
    const output = emptied("output");
    for (const [step, text, isError] of data.output.filter(([step]) => step <= current)) {
      add(output, "span", text, `${isError ? "error" : ""} ${step === current ? "new" : ""}`.trim());
    }
    output.scrollTop = output.scrollHeight;
  }

  function showNote() {
    byId("note").textContent = notes[current] || "";
    byId("note").hidden = !notes[current];
  }

  function plainSentence(frames) {
    if (!frames.length) {
      return "The program has finished.";
    }
    const isCut = data.cutShort && current === data.total - 1;
    return `Line ${frames[0][2]} is about to run.${isCut ? " The recording was cut short here." : ""}`;
  }

  function show(step) {
    current = Math.max(first, Math.min(last, step));
    const [stack, globals, sentence, events, graph] = data.steps[current - first].map(part);
    const frames = stack.map(part);
    byId("slider").value = current + 1;
    byId("back").disabled = current === first;
    byId("forward").disabled = current === last;
    byId("link").textContent = `Step ${current + 1} of ${data.total}`;
    byId("link").href = `#step-${current + 1}`;
    byId("editor").value = notes[current] || "";
    addWords(emptied("sentence"), sentence || plainSentence(frames));
    showNote();
    showSource(frames);
    showStack(frames, globals, events);
    showGraph(graph);
    showOutput();
  }

  // Browsers limit how often the address may change, so it follows when the steps come to rest.
  let addressTimer = 0;
  function go(step) {
    show(step);
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => location.replace(`#step-${current + 1}`), 300);
  }

  function followAddress() {
    const asked = /^#step-(\d+)$/.exec(location.hash);
    clearTimeout(addressTimer);
    show(asked ? Number(asked[1]) - 1 : first);
  }

  function onKey(event) {
    const steps = { ArrowLeft: current - 1, ArrowRight: current + 1, PageUp: current - 1, PageDown: current + 1, Home: first, End: last };
    if (event.key in steps && event.target !== byId("editor") && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      go(steps[event.key]);
    }
  }

  function saveCopy() {
    untouched.querySelector("#notes").textContent = JSON.stringify(notes).replace(/</g, "\\u003c");
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([`<!DOCTYPE html>\n${untouched.outerHTML}`], { type: "text/html" }));
    link.download = `${data.program.replace(/.*[/\\]|\.\w+$/g, "")}.html`;
    link.click();
  }

  document.title = byId("program").textContent = data.program;
  Object.assign(byId("slider"), { min: first + 1, max: last + 1 });
  byId("slider").addEventListener("input", (event) => go(Number(event.target.value) - 1));
  byId("back").addEventListener("click", () => go(current - 1));
  byId("forward").addEventListener("click", () => go(current + 1));
  byId("save").addEventListener("click", saveCopy);
  byId("zoom").addEventListener("click", (event) => {
    event.target.setAttribute("aria-pressed", byId("picture").classList.toggle("enlarged"));
  });
  byId("editor").addEventListener("input", (event) => {
    notes[current] = event.target.value;
    showNote();
  });
  document.addEventListener("keydown", onKey);
  window.addEventListener("hashchange", followAddress);
  followAddress();
})();
