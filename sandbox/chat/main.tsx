import { render } from "preact";
import { App } from "./app.tsx";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/messages.css";
import "./styles/forms.css";

// The demo wallet's cookie reaches the bot's pages only if both are on the same host name.
if (location.hostname === "localhost") location.hostname = "127.0.0.1";
else render(<App />, document.body);
