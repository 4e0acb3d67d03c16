// Lets the reader pick n, and walk through a game by clicking answers.

const [leastColors, firstColors, mostColors] = data.strategy.colors;
const colorsInput = byId("walk-colors");
const codeText = (code) => `(${code.join(",")})`;
const answerText = ({ black, white }) => `${black}B${white}W`;
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

let game = null;
// Each has its question and possible answers, and all but an open last one the `given` answer.
let turns = [];

function turnItem({ question, frame, byN, given }) {
  const parts = [element("code", "question", codeText(question)), " "];
  if (given) parts.push(element("span", "given", answerText(given)), " ");
  if (frame) {
    const where = byN ? [", with ", element("i", "", "n"), ` = ${frame.colors.length}`] : [];
    parts.push(element("span", "aside", `in ${game.states[frame.state][0]}`, ...where));
  }
  return element("li", "", ...parts);
}

function answerButton(answer) {
  const secrets = element("span", "", answer.next ? counted(answer.secrets, "secret") : "found");
  const button = element("button", "", element("b", "", answerText(answer)), " ", secrets);
  button.type = "button";
  button.addEventListener("click", () => {
    turns.at(-1).given = answer;
    advance(answer.next);
    (byId("walk-answers").firstChild ?? byId("walk-restart")).focus({ preventScroll: true });
  });
  return button;
}

function drawWalk(fault) {
  const last = turns.at(-1);
  const open = last && !last.given ? last.answers : [];
  let status = "";
  if (fault) status = `The strategy fails here: ${fault}.`;
  else if (open.length) status = `${counted(open.reduce((sum, { secrets }) => sum + secrets, 0), "secret")} left. The answer to ${codeText(last.question)} is:`;
  else if (last) status = `Found ${codeText(last.question)} with ${counted(turns.length, "question")}.`;
  byId("walk-turns").replaceChildren(...turns.map(turnItem));
  byId("walk-status").textContent = status;
  byId("walk-answers").replaceChildren(...open.map(answerButton));
  byId("walk-undo").disabled = byId("walk-restart").disabled = !turns[0]?.given;
}

// `next` gives the next position, and is null once the game is won.
function advance(next) {
  try {
    if (next) turns.push(game.turn(next()));
    drawWalk();
  } catch (error) {
    if (!(error instanceof Unplayable)) throw error;
    drawWalk(error.message);
  }
}

function restart() {
  const n = colorsInput.valueAsNumber;
  const fits = Number.isInteger(n) && leastColors <= n && n <= mostColors;
  const note = fits ? `The colors are 0 to ${n - 1}.` : `Give a whole number from ${leastColors} to ${grouped(mostColors)}.`;
  byId("walk-note").textContent = note;
  game = fits ? new Game(data.strategy, n) : null;
  turns = [];
  advance(game && (() => game.start()));
}

function undo() {
  if (!turns.at(-1).given) turns.pop();
  delete turns.at(-1).given;
  drawWalk();
}

Object.assign(colorsInput, { min: leastColors, max: mostColors, value: firstColors });
colorsInput.addEventListener("input", restart);
byId("walk-undo").addEventListener("click", undo);
byId("walk-restart").addEventListener("click", restart);
byId("walk-size").hidden = leastColors === mostColors;
byId("walk").hidden = false;
restart();
