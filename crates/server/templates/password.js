// Adds live hints and a way to see the password. The form works without it.
// The server judges what is typed, so the rules are written in one place only.
const PAUSE_MS = 200;

const field = document.getElementById('password');
const hints = document.getElementById('password-hints');
const reveal = document.getElementById('reveal');
let timer;
let request;

async function showHints() {
  request?.abort();
  request = new AbortController();
  const body = new URLSearchParams({
    csrf: field.form.elements.csrf.value,
    owner: hints.dataset.owner,
    password: field.value,
  });
  try {
    const answer = await fetch('/password-hints', { method: 'POST', body, signal: request.signal });
    if (!answer.ok) throw new Error(answer.statusText);
    hints.innerHTML = await answer.text();
    hints.hidden = false;
  } catch (error) {
    // Hints about an earlier text would mislead.
    if (error.name !== 'AbortError') hints.hidden = true;
  }
}

function show(visible) {
  for (const input of [field, field.form.elements.password_again]) {
    input.type = visible ? 'text' : 'password';
  }
}

// A password manager may fire only one of the two.
for (const event of ['input', 'change']) {
  field.addEventListener(event, () => {
    clearTimeout(timer);
    timer = setTimeout(showHints, PAUSE_MS);
  });
}
reveal.addEventListener('change', () => show(reveal.checked));
// Password managers offer to save only what is sent from a password field.
field.form.addEventListener('submit', () => show(false));
reveal.parentElement.hidden = false;
