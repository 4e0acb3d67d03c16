// What the scripts of a report share. page.py puts them together, and says what `data` holds.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const grouped = (number) => number.toLocaleString("en-US");

function element(name, className, ...children) {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// Paper has no folds, so all are opened for printing, and closed again after it.
let openedForPrint = [];
addEventListener("beforeprint", () => {
  const closed = [...document.querySelectorAll("details:not([open])")];
  for (const fold of closed) {
    fold.open = true;
    // The browser's own event would come too late for a fold that is filled when it opens.
    fold.dispatchEvent(new Event("toggle"));
  }
  openedForPrint.push(...closed);
});
addEventListener("afterprint", () => {
  for (const fold of openedForPrint) fold.open = false;
  openedForPrint = [];
});
