// Plays one game by a strategy's table, which tables/page.py describes. It draws nothing.
//
// A position has the secrets that are left, as clauses in the real colors. STAR stands for any color that no
// question has used. So the answers and the counts come from the rules, and only the questions from the table.

const STAR = -1;
const MOST_LISTED_SECRETS = 1 << 19;

class Unplayable extends Error {}

class Game {
  constructor(table, n) {
    Object.assign(this, table, { n });
  }

  start() {
    const range = (length) => Array.from({ length }, (_, i) => i);
    // `pegs` and `colors` hold the real one for each of the state's own. It has named the first `named` colors.
    const frame = { state: 0, pegs: range(this.pegs), colors: range(this.n), named: 0 };
    return { frame, clauses: [Array(this.pegs).fill(STAR)], unused: range(this.n) };
  }

  // The position's question, and for each possible answer the number of its secrets and the next position.
  turn(position) {
    const { frame, move } = position.ending ? position : this.moveIn(position.frame);
    const question = move ? this.realQuestion(position, frame, this.lists[move.question]) : this.guess(position);
    const fresh = position.unused.filter((color) => question.includes(color));
    const unused = position.unused.filter((color) => !fresh.includes(color));
    const parts = new Map();
    for (const clause of this.extended(position.clauses, fresh, unused.length)) {
      const key = String(answerOf(clause, question));
      if (!parts.has(key)) parts.set(key, []);
      parts.get(key).push(clause);
    }
    const answers = [...parts.values()].map((clauses) => {
      const [black, white] = answerOf(clauses[0], question);
      const next = () => ({ clauses, unused, ...(move ? this.after(frame, move, black, white) : { frame, ending: position.ending }) });
      return { black, white, secrets: this.size(clauses, unused.length), next: black === this.pegs ? null : next };
    });
    answers.sort((a, b) => a.black + a.white - b.black - b.white || a.black - b.black);
    return { question, answers, frame: move ? position.frame : null, byN: Boolean(move) && this.dependsOnN(position.frame) };
  }

  dependsOnN(frame) {
    return this.states[frame.state][1].some(([n]) => n !== null);
  }

  moveIn(frame) {
    const n = frame.colors.length;
    const [name, moves] = this.states[frame.state];
    const found = moves.find(([numbers, dead]) => this.holds(numbers, n) && this.holds(dead, this.n - n));
    if (!found) throw new Unplayable(`${name} has no question for n = ${n}`);
    const [, , question, link, branches] = found;
    return link ? this.moveIn(this.follow(frame, link)) : { frame, move: { question, branches } };
  }

  holds(set, number) {
    if (set === null) return true;
    const { below, threshold, period, residues } = this.sets[set];
    return number < threshold ? below.includes(number) : residues.includes(number % period);
  }

  follow(frame, [state, pegs, colors]) {
    if (pegs === undefined) return { ...frame, state };
    const listed = this.lists[colors];
    const unnamed = frame.colors.filter((_, color) => color >= frame.named && !listed.includes(color));
    return {
      state,
      pegs: this.lists[pegs].map((peg) => frame.pegs[peg]),
      colors: [...listed.map((color) => frame.colors[color]), ...unnamed],
      named: listed.length,
    };
  }

  // An ending is the secrets to ask in their order, or "least" for all that are left.
  after(before, move, black, white) {
    const frame = { ...before, named: Math.max(before.named, ...this.lists[move.question].map((color) => (color ?? -1) + 1)) };
    const branch = move.branches.find(([b, w]) => b === black && w === white);
    if (!branch && !this.unlisted) throw new Unplayable(`it has no branch for ${black}B${white}W`);
    if (!branch) return { frame, ending: "least" };
    const [, , link, secrets] = branch;
    if (link) return { frame: this.follow(frame, link) };
    return { frame, ending: secrets.map((secret) => placed(frame, this.lists[secret].map((color) => frame.colors[color]))) };
  }

  realQuestion(position, frame, own) {
    const real = own.map((color) => (color === null ? null : frame.colors[color]));
    const dead = own.includes(null) ? this.deadColors(position).filter((color) => !real.includes(color)) : [];
    const question = real.map((color) => (color === null ? (this.repeats ? dead[0] : dead.shift()) : color));
    if (question.includes(undefined)) throw new Unplayable("its question lacks a color");
    return placed(frame, question);
  }

  deadColors({ clauses, unused }) {
    const held = new Set(clauses.flat());
    if (held.has(STAR)) unused.forEach((color) => held.add(color));
    return Array.from({ length: this.n }, (_, color) => color).filter((color) => !held.has(color));
  }

  guess({ frame, ending, clauses, unused }) {
    if (this.size(clauses, unused.length) > MOST_LISTED_SECRETS) throw new Unplayable("it ends with too many secrets left");
    const secrets = this.extended(clauses, unused, 0);
    if (ending === "least") {
      const own = new Map(frame.colors.map((color, index) => [color, index]));
      const order = (a, b) => frame.pegs.map((peg) => own.get(a[peg]) - own.get(b[peg])).find(Boolean) ?? 0;
      return secrets.reduce((least, secret) => (order(secret, least) < 0 ? secret : least));
    }
    const left = new Set(secrets.map(String));
    const first = ending.find((secret) => left.has(String(secret)));
    if (!first) throw new Unplayable("it does not list this secret");
    return first;
  }

  // The same secrets with the fresh colors named, where a star stands for `stars` others. No clause is empty.
  extended(clauses, fresh, stars) {
    for (let peg = 0; peg < this.pegs; peg++) {
      clauses = clauses.flatMap((clause) => {
        if (clause[peg] !== STAR) return [clause];
        const colors = this.repeats ? fresh : fresh.filter((color) => !clause.includes(color));
        const starsBefore = clause.slice(0, peg).filter((color) => color === STAR).length;
        const keepsStar = stars > (this.repeats ? 0 : starsBefore);
        return [...colors.map((color) => clause.map((old, i) => (i === peg ? color : old))), ...(keepsStar ? [clause] : [])];
      });
    }
    return clauses;
  }

  size(clauses, stars) {
    const sizeOf = (clause) => clause.filter((color) => color === STAR).reduce((size, _, i) => size * (stars - (this.repeats ? 0 : i)), 1);
    return clauses.reduce((sum, clause) => sum + sizeOf(clause), 0);
  }
}

// Real colors in the order of a state's pegs, moved to the real pegs.
function placed(frame, colors) {
  const code = [];
  frame.pegs.forEach((peg, own) => (code[peg] = colors[own]));
  return code;
}

function answerOf(clause, question) {
  const count = (code, color) => code.filter((other) => other === color).length;
  const black = question.filter((color, peg) => color === clause[peg]).length;
  const total = [...new Set(question)].reduce((sum, color) => sum + Math.min(count(question, color), count(clause, color)), 0);
  return [black, total - black];
}
