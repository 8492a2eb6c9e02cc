// Runs in every test document: makes its requests in order, then hands on.

const actions = {
  fetch: ({ url, method }) => fetch(url, { method, mode: "no-cors", credentials: "include" }),

  frame: ({ url }) =>
    new Promise((resolve) => {
      const frame = document.createElement("iframe");
      onmessage = () => resolve(frame.remove());
      frame.src = url;
      document.body.append(frame);
    }),

  navigate({ url, method }) {
    if (method === "POST") {
      const form = Object.assign(document.createElement("form"), { action: url, method });
      document.body.append(form);
      form.submit();
    } else {
      location.assign(url);
    }
    // The next page carries on.
    return new Promise(() => {});
  },
};

async function run() {
  const { assigned, commands, report } = JSON.parse(document.body.dataset.program);
  for (const line of assigned) document.cookie = line;
  // Reading waits for the writes, which the next request could otherwise overtake.
  void document.cookie;
  const tell = (body) => fetch(report, { method: "POST", credentials: "omit", body });
  for (const command of commands) {
    try {
      await actions[command.action](command);
    } catch (error) {
      return tell(`${command.url}: ${error}`);
    }
  }
  return window === top ? tell("") : parent.postMessage("done", "*");
}

// The driver waits for the load event, which leaving any sooner would cancel.
onload = () => setTimeout(run);
