// Shows one step of a recording at a time.
/* global add, addButton, byId, emptied, graphPane, lessonBar, sourcePane, teacherNotes, valueDialog */
(function () {
  "use strict";

  const untouched = document.documentElement.cloneNode(true);
  const data = JSON.parse(byId("data").textContent);
  const files = new Map(Object.entries(data.files));
  const graph = graphPane();
  const first = data.first;
  const last = first + data.steps.length - 1;
  const part = (index) => data.parts[index];
  const framesAt = (step) => part(data.steps[step - first][0]).map(part);
  const placeIn = (frames) => frames.filter(([, file]) => files.has(file)).map(([, file, line]) => [file, line])[0];
  let current = first;

  const lesson = lessonBar(data.lesson, data.program, () => {
    source.listAgain();
    show(current);
  });
  const source = sourcePane(files, lesson.heldBack);
  const values = valueDialog(data);
  const notes = teacherNotes(untouched, `${data.program.replace(/.*[/\\]|\.\w+$/g, "")}.html`, showNote);

  function stepsAt(file, line) {
    return data.steps.map((_, index) => first + index).filter((step) => {
      const [frame] = framesAt(step);
      return frame && frame[1] === file && frame[2] === line;
    });
  }

  function addLink(parent, text, step) {
    add(parent, "a", text).href = `#step-${step + 1}`;
  }

  // "step 7" is a link. So is "line 7", to when it last ran, if it is clear which file is meant.
  function addProse(parent, text) {
    const mention = /\b(?:([Ss]tep) (\d+)|[Ll]ine (\d+)(?: of ([\w./-]*\w))?)/g;
    let at = 0;
    for (let found = mention.exec(text); found; found = mention.exec(text)) {
      const [words, isStep, number, line, named] = found;
      const wordBefore = text.slice(0, found.index).trim().split(" ").pop();
      const isFile = files.has(wordBefore) || /\.p[lm]$/.test(wordBefore);
      const file = named || (isFile && wordBefore) || (files.size === 1 && files.keys().next().value);
      const step = isStep ? number - 1 : stepsAt(file, Number(line)).filter((each) => each < current).pop();
      if (step >= first && step <= last && step !== current) {
        parent.append(text.slice(at, found.index));
        addLink(parent, words, step);
        at = mention.lastIndex;
      }
    }
    parent.append(text.slice(at));
  }

  // Perl stands between backticks.
  function addWords(parent, text) {
    const pieces = text.split("`");
    if (pieces.length % 2 === 0) {
      addProse(parent, text);
    } else {
      pieces.forEach((piece, index) => (index % 2 ? add(parent, "code", piece) : addProse(parent, piece)));
    }
  }

  function showWords(frames, [sentence, isCause, , thrown, rewound], ending) {
    addProse(emptied("rewound"), rewound);
    const hasFailed = thrown || (ending && ending.place);
    const line = frames.length && !hasFailed ? `Line ${frames[0][2]} is about to run.` : "";
    const explained = lesson.mayExplain(isCause) ? sentence : "";
    const words = emptied("sentence");
    if (explained) {
      add(words, "span", `${line} `, "spoken");
      addWords(words, explained);
    } else {
      words.textContent = line || (ending || thrown ? "" : "The last statement has run.");
    }
    const end = emptied("ending");
    end.className = hasFailed ? "died" : "";
    end.append(thrown || (ending ? ending.sentence : ""));
    if (ending && "step" in ending) {
      end.append(" ");
      addLink(end, "See the step before it died", ending.step);
    }
    byId("words").scrollTop = 0;
  }

  function showSource(frames, inline, justRun, ending) {
    const marks = frames.map(([, file, line], depth) => [depth ? "calling" : "next", file, line]);
    const died = ending && ending.place;
    if (died || justRun.length) {
      marks.push(died ? ["died", ...died] : ["ran", ...justRun]);
    }
    const place = died || placeIn(frames) || (files.has(justRun[0]) ? justRun : null);
    source.show(place, marks, inline.map(part));
  }

  function addVariables(title, place, rows) {
    add(add(byId("stack"), "h3", title), "small", place);
    const table = add(byId("stack"), "table");
    for (const [name, preview, remark, index] of rows.map(part)) {
      const row = add(table, "tr");
      add(row, "th", name).scope = "row";
      const cell = add(row, "td");
      const whole = part(index);
      if (whole && (values.has(current, whole[2]) || (whole[0] !== preview && preview.includes("…")))) {
        const button = addButton(cell, preview, "whole", () => values.open(current, name, whole));
        button.title = `Show all of ${name}`;
        button.setAttribute("aria-haspopup", "dialog");
      } else {
        cell.append(preview);
      }
      add(cell, "small", remark);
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

  function showGraph([width, height, ...pieces]) {
    graph.show(width, height, pieces.map(part));
  }

  // A frame's card has no value of its own, and its variables are all in the stack's pane.
  function openCard(event) {
    const card = event.target.closest(".card");
    if (card && values.has(current, card.dataset.id)) {
      values.open(current, "", ["", "", card.dataset.id]);
    } else if (card && event.target.closest(".more")) {
      byId("variables").focus();
    }
  }

  function showOutput() {
    const output = emptied("output");
    for (const [step, text, isError] of data.output.filter(([step]) => step <= current)) {
      add(output, "span", text, `${isError ? "error" : ""} ${step === current ? "new" : ""}`.trim());
    }
    output.scrollTop = output.scrollHeight;
  }

  function showNote() {
    byId("note").textContent = notes.at(current);
    byId("note").hidden = !notes.at(current);
  }

  function show(step) {
    current = Math.max(first, Math.min(last, step));
    const [stack, globals, words, picture, inline, justRun] = data.steps[current - first].map(part);
    const frames = stack.map(part);
    const ending = current === last ? data.ending : null;
    const position = `Step ${current + 1} of ${data.total}`;
    byId("slider").value = current + 1;
    byId("slider").setAttribute("aria-valuetext", position);
    // A button that is really disabled would drop the keyboard's focus.
    byId("back").setAttribute("aria-disabled", current === first);
    byId("forward").setAttribute("aria-disabled", current === last);
    byId("link").textContent = position;
    byId("link").href = `#step-${current + 1}`;
    notes.show(current);
    showWords(frames, words, ending);
    showNote();
    showStack(frames, globals, words[2]);
    showOutput();
    showGraph(picture);
    showSource(frames, inline, justRun, ending);
  }

  // Browsers limit how often the address may change, so it follows when the steps come to rest.
  let addressTimer = 0;
  function go(step) {
    show(step);
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => history.replaceState(null, "", `#step-${current + 1}`), 300);
  }

  function followAddress() {
    const asked = /^#step-(\d+)$/.exec(location.hash);
    clearTimeout(addressTimer);
    show(asked ? Number(asked[1]) - 1 : first);
  }

  // The address may lag behind, and has to be right for Back to return here.
  function followLink(event) {
    if (event.target.closest("#words a, #events a")) {
      history.replaceState(null, "", `#step-${current + 1}`);
      byId("words").focus();
    }
  }

  function scrollsPicture(event) {
    const picture = byId("picture");
    const isSideways = event.key === "ArrowLeft" || event.key === "ArrowRight";
    const overflows = isSideways ? picture.scrollWidth > picture.clientWidth : picture.scrollHeight > picture.clientHeight;
    return overflows && picture.contains(event.target);
  }

  function onKey(event) {
    const steps = { ArrowLeft: current - 1, ArrowRight: current + 1, PageUp: current - 1, PageDown: current + 1, Home: first, End: last };
    const isTaken = event.target === byId("editor") || byId("value").open || scrollsPicture(event);
    if (event.key in steps && !isTaken && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      go(steps[event.key]);
    } else if (event.key === "Enter" && byId("picture").contains(event.target)) {
      event.preventDefault();
      openCard(event);
    }
  }

  const stops = data.lesson ? stepsAt(data.program, data.lesson.line) : [];
  byId("to-stop").hidden = !stops.length;
  byId("to-stop").addEventListener("click", () => go(stops.find((step) => step > current) || stops[0]));
  document.title = byId("program").textContent = data.program;
  Object.assign(byId("slider"), { min: first + 1, max: last + 1 });
  byId("slider").addEventListener("input", (event) => go(Number(event.target.value) - 1));
  byId("back").addEventListener("click", () => go(current - 1));
  byId("forward").addEventListener("click", () => go(current + 1));
  byId("picture").addEventListener("click", openCard);
  byId("zoom").addEventListener("click", (event) => {
    const isEnlarged = byId("picture").classList.toggle("enlarged");
    event.target.setAttribute("aria-pressed", isEnlarged);
    if (isEnlarged) {
      byId("picture").focus();
    }
  });
  document.addEventListener("click", followLink);
  document.addEventListener("keydown", onKey);
  window.addEventListener("hashchange", followAddress);
  followAddress();
})();
