//! A display of its own, WebKitWebDriver on it, and the desk started by that driver.

use std::{
    env,
    ffi::OsString,
    fs,
    io::{BufRead, BufReader},
    os::unix::fs::PermissionsExt,
    path::Path,
    process::{Child, Command, Stdio},
};

use reqwest::Method;
use serde_json::{Value, json};

use super::{block_on, eventually, http};

pub struct Driver {
    http: reqwest::Client,
    session: String,
    environment: Vec<(OsString, Option<OsString>)>,
    // Dropped in this order.
    driver: Process,
    _display: Process,
}

struct Process(Child);

impl Driver {
    /// The desk keeps its settings, data and downloads under `home`.
    pub fn start(home: &Path, arguments: &[&str]) -> Self {
        let binary = infodesk_testbed::installed("infodesk");
        let binary = binary.unwrap_or(env!("CARGO_BIN_EXE_infodesk").into());
        let desk = json!({ "binary": binary, "args": arguments });
        Self::start_with(home, &json!({ "webkitgtk:browserOptions": desk }))
    }

    /// Left to itself, the driver starts WebKit's MiniBrowser.
    pub fn start_browser(home: &Path) -> Self {
        Self::start_with(home, &json!({}))
    }

    /// The driver picks a port for the browser, and waits in vain if something else takes it first.
    fn start_with(home: &Path, capabilities: &Value) -> Self {
        Self::try_start(home, capabilities)
            .inspect_err(|error| eprintln!("the window is started again, after {error}"))
            .or_else(|_| Self::try_start(home, capabilities))
            .expect("the window did not open")
    }

    fn try_start(home: &Path, capabilities: &Value) -> Result<Self, String> {
        let (display, display_name) = start_display();
        let free = infodesk_testbed::free_port().unwrap();
        let mut command = Command::new("WebKitWebDriver");
        command
            .args(["--host=127.0.0.1", &format!("--port={}", free.port())])
            .env("TAURI_WEBVIEW_AUTOMATION", "true")
            .env("DISPLAY", display_name)
            .env("GDK_BACKEND", "x11")
            .env("NO_AT_BRIDGE", "1")
            .env("DBUS_SESSION_BUS_ADDRESS", "disabled:")
            .env("LANGUAGE", "en")
            .env("LC_ALL", "C.UTF-8")
            .env("RUST_LOG", "off")
            .env("PATH", path_with_link_catcher(home))
            .env("GTK_PRINT_BACKENDS", "file")
            .current_dir(home)
            .env("HOME", home);
        for folder in ["CONFIG", "DATA", "CACHE"] {
            command.env_remove(format!("XDG_{folder}_HOME"));
        }
        let mut driver = Self {
            http: http().build().unwrap(),
            session: format!("http://{free}"),
            environment: (command.get_envs())
                .map(|(name, value)| (name.to_owned(), value.map(OsString::from)))
                .collect(),
            driver: Process::spawn(&mut command, "webkit2gtk-driver"),
            _display: display,
        };
        eventually(|| driver.send(Method::GET, "/status", None).ok()).expect("no driver answers");

        let wanted = json!({ "alwaysMatch": capabilities });
        let opened = driver.post("/session", json!({ "capabilities": wanted }));
        let id = opened.inspect_err(|_| _ = driver.kill_browser())?["sessionId"].take();
        driver.session += &format!("/session/{}", id.as_str().unwrap());
        Ok(driver)
    }

    /// Gives the command the browser's display and home.
    pub fn beside<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }

    /// Answers whether it ran. It is the driver's only child.
    pub fn kill_browser(&self) -> bool {
        let driver = self.driver.0.id();
        let child = fs::read_to_string(format!("/proc/{driver}/task/{driver}/children")).unwrap();
        (child.trim().parse()).is_ok_and(|child| signal("KILL", child))
    }

    pub fn get(&self, path: &str) -> Result<Value, String> {
        self.send(Method::GET, path, None)
    }

    pub fn post(&self, path: &str, body: Value) -> Result<Value, String> {
        self.send(Method::POST, path, Some(body))
    }

    fn send(&self, method: Method, path: &str, body: Option<Value>) -> Result<Value, String> {
        let mut request = self.http.request(method, format!("{}{path}", self.session));
        if let Some(body) = body {
            request = request.json(&body);
        }
        let answer = block_on(async { request.send().await?.json::<Value>().await });
        let value = answer.map_err(|error| format!("{error:?}"))?["value"].take();
        match value.get("error") {
            Some(_) => Err(value.to_string()),
            None => Ok(value),
        }
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        // If this fails, the desk ends with its display.
        let _ = self.send(Method::DELETE, "", None);
    }
}

/// Puts an `xdg-open` first that opens nothing, but writes the link to the file `link` in `home`.
fn path_with_link_catcher(home: &Path) -> String {
    let catcher = home.join("xdg-open");
    let script = "#!/bin/sh\nprintf %s \"$1\" >~/link.new && mv ~/link.new ~/link\n";
    fs::write(&catcher, script).unwrap();
    fs::set_permissions(&catcher, fs::Permissions::from_mode(0o700)).unwrap();
    format!("{}:{}", home.display(), env::var("PATH").unwrap())
}

/// Each window has a display to itself, since only one window on a display has the focus.
fn start_display() -> (Process, String) {
    let mut command = Command::new("Xvfb");
    command
        .args(["-displayfd", "1", "-nolisten", "tcp"])
        .args(["-screen", "0", "1280x720x24"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut display = Process::spawn(&mut command, "xvfb");
    let mut number = String::new();
    let mut output = BufReader::new(display.0.stdout.as_mut().unwrap());
    output.read_line(&mut number).unwrap();
    assert!(!number.is_empty(), "Xvfb did not start");
    (display, format!(":{}", number.trim()))
}

fn signal(name: &str, process: u32) -> bool {
    let mut shell = Command::new("sh");
    let status = shell
        .args(["-c", &format!("kill -{name} {process}")])
        .status();
    status.is_ok_and(|status| status.success())
}

impl Process {
    fn spawn(command: &mut Command, package: &str) -> Self {
        let child = command.spawn();
        Self(child.unwrap_or_else(|error| panic!("the journeys need {package}: {error}")))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // SIGTERM, so that Xvfb removes its socket.
        if !signal("TERM", self.0.id()) {
            let _ = self.0.kill();
        }
        let _ = self.0.wait();
    }
}
