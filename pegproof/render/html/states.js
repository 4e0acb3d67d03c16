// Draws the list of states and one state from the embedded data. listing.py describes that data.
// Only its fragments are HTML, and they were escaped when they were made. All else is set as text.

const PAGE = 12;
const FEW_LINKS = 40;
const FEW_CLAUSES = 40;
const MINUS = "\u2212";

const { noun, stepsTitle, variable, labelPrefix, fragments, formulas, states: rows } = data.listing;
const states = rows.map(([name, pattern, about, blocks, others]) => ({ name, pattern, about, blocks, others }));
const detail = document.querySelector(".detail");
const isGame = noun === "state";

let matches = states.map((_, index) => index);
let equationMatch = null;
let first = 0;
let current = null;
let haystacks = null;
let parents = null;

function fragment(name, className, index) {
  const made = element(name, className);
  made.innerHTML = fragments[index];
  return made;
}

function nameOf(index) {
  const { name } = states[index];
  const parts = /^([A-Za-z])(?:(\d+)|_\{([\d,]+)\})$/.exec(name);
  if (!parts) return element("i", "", name);
  return element("span", "", element("i", "", parts[1]), element("sub", "", parts[2] ?? parts[3]));
}

function callOf(index, shift) {
  const argument = shift === null ? [] : ["(", element("i", "", variable), shift ? MINUS + shift : "", ")"];
  return element("span", "math", nameOf(index), ...argument);
}

function patternOf(index) {
  const { pattern } = states[index];
  return element("code", "pattern", isGame ? pattern.split("|", FEW_CLAUSES).join(" | ") : pattern);
}

function furtherClauses(index) {
  const rest = isGame ? states[index].pattern.split("|").slice(FEW_CLAUSES) : [];
  if (!rest.length) return [];
  return [element("details", "", element("summary", "", `and ${grouped(rest.length)} more`), element("code", "", rest.join(" | ")))];
}

function linkTo(index, ...children) {
  const link = element("a", "", ...children);
  link.href = `#state-${index}`;
  return link;
}

function formulaOf(index, formula) {
  const [cases, start, values, length] = formulas[formula];
  const parts = cases.map(([relation, right, when]) => {
    const left = element("span", "left", callOf(index, 0), ` ${relation}`);
    const sides = element("span", "math sides", left, " ", fragment("span", "", right));
    return element("div", "case", sides, " ", fragment("span", "when", when));
  });
  if (!length) return parts;
  const cells = values.split(" ").map((value, offset) => {
    const where = element("dt", "", element("i", "", variable), ` = ${start + offset}`);
    return element("div", "", where, element("dd", "", value.replace("-", MINUS)));
  });
  parts.push(element("dl", "table", ...cells));
  if (cells.length < length) {
    const note = `These are the first ${cells.length} of ${grouped(length)} values. pegproof eval gives any other.`;
    parts.push(element("p", "aside", note));
  }
  return parts;
}

function stepOf([what, when, links]) {
  const children = links.map(([caption, child, shift]) => {
    const link = linkTo(child, callOf(child, shift));
    link.title = states[child].pattern;
    return element("li", "", fragment("span", "answer", caption), " ", link);
  });
  const head = element("p", "", fragment("span", "what", what), " ", fragment("span", "when", when));
  return element("li", "", head, element("ul", "links children", ...children));
}

// A state can have thousands of parents, so a long list is drawn only when it is opened.
function linkList(title, className, indices) {
  if (!indices.length) return [];
  const list = element("ul", `links ${className}`);
  const fill = () => indices.forEach((index) => list.append(element("li", "", linkTo(index, callOf(index, null)))));
  if (indices.length <= FEW_LINKS) {
    fill();
    return [element("h4", "", title), list];
  }
  const folded = element("details", "", element("summary", "", `${grouped(indices.length)} ${noun}s`), list);
  folded.addEventListener("toggle", fill, { once: true });
  return [element("h4", "", title), folded];
}

function parentsOf(index) {
  if (!parents) {
    parents = states.map(() => []);
    states.forEach(({ blocks, others }, parent) => {
      const linked = blocks.flatMap(([, , steps]) => steps.flatMap(([, , links]) => links.map(([, child]) => child)));
      for (const child of new Set([...linked, ...others])) if (child !== parent) parents[child].push(parent);
    });
  }
  return parents[index];
}

function heading(...children) {
  const title = element("h3", "", ...children);
  title.id = "detail-title";
  return title;
}

function drawState(index) {
  const { about, blocks, others } = states[index];
  const parts = [heading(isGame ? `State ${index}` : callOf(index, null)), element("p", "", patternOf(index))];
  parts.push(...furtherClauses(index), ...about.map((text) => fragment("p", "aside", text)));
  for (const [title, formula, steps] of blocks) {
    parts.push(fragment("h4", "", title), ...formulaOf(index, formula));
    if (steps.length) parts.push(element("h5", "", stepsTitle), element("ul", "steps", ...steps.map(stepOf)));
  }
  parts.push(...linkList("Other children", "others", others), ...linkList("Linked from", "parents", parentsOf(index)));
  detail.replaceChildren(...parts);
}

function drawList() {
  const shown = matches.slice(first, first + PAGE);
  const items = shown.map((index) => {
    const link = linkTo(index, element("span", "number", isGame ? index : callOf(index, null)), " ", patternOf(index));
    if (index === current) link.setAttribute("aria-current", "true");
    return element("li", "", link);
  });
  if (equationMatch) {
    const link = element("a", "", element("span", "number", equationMatch.textContent), " The equation");
    link.href = equationMatch.hash;
    items.unshift(element("li", "", link));
  }
  byId("results").replaceChildren(...items);
  const range = `${grouped(first + 1)} to ${grouped(first + shown.length)} of ${grouped(matches.length)}`;
  byId("count").textContent = shown.length ? range : equationMatch ? "1 equation" : `No ${noun} matches`;
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE >= matches.length;
}

// A pattern may be pasted as `show` prints it, with spaces and with an index on each star.
const plain = (text) => text.toLowerCase().replace(/\s+/g, "").replace(/\*\[[^\]]*\]/g, "*").replaceAll(MINUS, "-");

const unbracketed = (label) => label.replace(/^[[(](.*)[\])]$/, "$1");

function formulaText(formula) {
  const rights = formulas[formula][0].map(([, right]) => fragments[right]);
  return plain(rights.join("|").replaceAll("<sup>", "^").replace(/<[^>]*>/g, "").replaceAll("\u00b7", "*"));
}

function search() {
  const query = plain(byId("search").value);
  const label = unbracketed(query);
  equationMatch = [...document.querySelectorAll(".equation .label a")].find((link) => unbracketed(plain(link.textContent)) === label);
  const labelled = labelPrefix && label.startsWith(plain(labelPrefix)) && /^(\d+)(?:\.\d*)?$/.exec(label.slice(labelPrefix.length));
  const number = isGame && /^(?:state|a)?(\d+|\d{1,3}(?:,\d{3})+)$/.exec(query);
  if (labelled) {
    matches = Number(labelled[1]) < states.length ? [Number(labelled[1])] : [];
  } else if (number) {
    const digits = number[1].replaceAll(",", "");
    matches = states.flatMap((_, index) => (String(index).startsWith(digits) ? [index] : []));
  } else {
    if (!haystacks) {
      const texts = formulas.map((_, formula) => formulaText(formula));
      haystacks = states.map((s) => [plain(s.name), plain(s.pattern), ...s.blocks.map(([, f]) => texts[f])].join("|"));
    }
    const terms = query.replaceAll(")(", ")|(").split("|");
    const exact = (index) => plain(states[index].pattern) === query || plain(states[index].name) === query;
    const found = haystacks.flatMap((text, index) => (terms.every((term) => text.includes(term)) ? [index] : []));
    matches = query ? [...found.filter(exact), ...found.filter((index) => !exact(index))] : found;
  }
  first = 0;
  drawList();
}

// Links, reloads and the back button all take this path. An address that names no state, such as that of a section,
// keeps in the history the state that was shown beside it.
function follow() {
  const wanted = /^#state-(\d+)$/.exec(location.hash);
  const next = wanted ? Number(wanted[1]) : (history.state?.shown ?? current ?? 0);
  history.replaceState({ shown: next }, "");
  if (!wanted && next === current) return;
  current = next;
  detail.id = `state-${current}`;
  if (current < states.length) drawState(current);
  else detail.replaceChildren(heading(`There is no ${noun} ${current}`), `The last is ${states.length - 1}.`);
  const position = matches.indexOf(current);
  if (position >= 0) first = position - (position % PAGE);
  drawList();
  if (wanted) {
    detail.focus({ preventScroll: true });
    detail.scrollIntoView();
  }
}

function turn(pages) {
  first += pages * PAGE;
  drawList();
}

byId("search").addEventListener("input", search);
byId("search").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  if (equationMatch) location.hash = equationMatch.hash;
  else if (matches.length) location.hash = `#state-${matches[0]}`;
});
byId("previous").addEventListener("click", () => turn(-1));
byId("next").addEventListener("click", () => turn(1));
addEventListener("hashchange", follow);
byId("explorer").hidden = false;
follow();
