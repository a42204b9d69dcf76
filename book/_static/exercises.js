// Marks the answer boxes as sl.check does, from keys that were exported when the site was built.
"use strict";

const simlabMarker = (() => {
  class WrongForm extends Error {}

  // What was typed may mean several numbers: 1,234 has a decimal comma or thousands, and 5% is 0.05 or 5.
  function readings(typed) {
    const text = typed.replace(/\s/g, "").replace(/[−–]/g, "-");
    if (text.endsWith("%")) return readings(text.slice(0, -1)).flatMap((x) => [Number((x / 100).toPrecision(15)), x]);
    const sides = text.split("/");
    if (sides.length === 2) return readings(sides[0]).flatMap((a) => readings(sides[1]).map((b) => a / b));
    const forms = [text.replace(",", ".")];
    if (/^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) forms.push(text.replaceAll(",", ""));
    if (/^[-+]?[1-9]\d{0,2}(\.\d{3})+,\d*$/.test(text)) forms.push(text.replaceAll(".", "").replace(",", "."));
    return forms.filter((form) => /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(form)).map(Number);
  }

  // As in "€3.70", "33.5h" and "21.9 parts an hour". A word that multiplies is not a unit.
  const UNIT = /^[€£$]|(?<=\d)\s*(?!(k|e|x|thousand|million|per ?cent)\b)[\p{L}€£$][\p{L}\s/²]*$/giu;

  const width = (match) => (match.each ? match.each.reduce((n, item) => n + width(item), 0) : 1);

  function matches(match, fields) {
    if (match.each) {
      let start = 0;
      return match.each.every((item) => matches(item, fields.slice(start, (start += width(item)))));
    }
    if (match.named) return match.named.includes(fields[0].replace(/\s|^["'“‘]|["'”’]$/g, "").toLowerCase());
    const numbers = readings(fields[0].replace(UNIT, ""));
    if (!numbers.length) throw new WrongForm(`The answer must be one number; got '${fields[0]}'`);
    const [low, high] = match.between;
    return numbers.some((x) => (low ?? -Infinity) <= x && x <= (high ?? Infinity));
  }

  function mark(key, typed) {
    const fields = typed.map((field) => field.trim());
    if (fields.includes("")) return { correct: false, message: "Not answered yet. Fill in every box." };
    let advice;
    try {
      if (matches(key.right, fields)) return { correct: true, message: `Right. ${key.lesson}` };
      advice = key.mistakes.find(([mistake]) => matches(mistake, fields))?.[1] ?? key.hint;
    } catch (error) {
      if (!(error instanceof WrongForm)) throw error;
      advice = `${error.message}.`;
    }
    return { correct: false, message: `Not yet. ${advice}` };
  }

  return { mark };
})();

document.addEventListener("DOMContentLoaded", () => {
  // Storage may be blocked, full or spoilt. Then this page remembers for as long as it is open.
  const STORE = "simlab solved";
  let solved = {};
  function recall() {
    try {
      solved = { ...JSON.parse(localStorage.getItem(STORE)), ...solved };
    } catch {}
  }
  function remember(label, typed) {
    recall(); // Another tab may have added some.
    solved[label] = typed;
    try {
      localStorage.setItem(STORE, JSON.stringify(solved));
    } catch {}
  }

  function showProgress() {
    for (const link of document.querySelectorAll("nav.bd-links a.reference")) {
      const labels = simlabExercises[link.pathname.match(/([^/]+)\.html$/)?.[1]] ?? [];
      const n = labels.filter((label) => label in solved).length;
      link.querySelector(".simlab-solved")?.remove();
      if (!n) continue;
      const note = Object.assign(document.createElement("span"), { className: "simlab-solved" });
      note.textContent = ` ✓ ${n} of ${labels.length} solved`;
      link.append(note);
    }
  }

  // A verdict belongs to the answer that was checked, and not to what is typed over it.
  document.addEventListener("input", (event) => {
    const form = event.target.closest(".simlab-answer");
    form?.classList.remove("simlab-right");
    form?.querySelector("[role=status]").replaceChildren();
  });

  recall();
  showProgress();
  for (const form of document.querySelectorAll("form[data-exercise]")) {
    const inputs = [...form.querySelectorAll("input")];
    const check = () => {
      const typed = inputs.map((input) => input.value);
      const { correct, message } = simlabMarker.mark(JSON.parse(form.dataset.key), typed);
      form.querySelector("[role=status]").textContent = message;
      form.classList.toggle("simlab-right", correct);
      return correct && typed;
    };
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const typed = check();
      if (typed) remember(form.dataset.exercise, typed);
      showProgress();
    });
    const earlier = solved[form.dataset.exercise];
    if (Array.isArray(earlier)) {
      inputs.forEach((input, i) => (input.value = earlier[i] ?? ""));
      check();
    }
  }
});
