//! The camera and the serial scanners. What they read reaches the web view already understood.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use infodesk_rules::input::{Input, InputError};
use infodesk_scan::{
    camera::{self, Camera, CameraEvent, CameraStatus, Sighting, Webcam},
    practice::{PracticeCamera, Shown},
    serial::{self, Scanner, ScannerEvent, ScannerStatus},
};
use serde::{Deserialize, Serialize};
use tauri::{
    State, async_runtime,
    ipc::{Channel, Response},
};
use tokio::sync::watch;
use ts_rs::TS;

use crate::{
    connection::Connection,
    input::understand,
    settings::{SerialScanner, SettingsFile},
};

const FRAME_WAIT: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Devices {
    listener: Listener,
    camera: Mutex<Option<Camera>>,
    /// Passes the preview on without queueing, so a slow web view only skips frames.
    frames: watch::Sender<Vec<u8>>,
    held_up: watch::Sender<Option<HeldUp>>,
    scanners: Mutex<Vec<(SerialScanner, Scanner)>>,
}

#[derive(Clone, Serialize, TS)]
#[serde(tag = "event", rename_all = "snake_case")]
pub enum DeviceEvent {
    Camera { status: CameraStatus },
    Sighting { sighting: Option<Sighting> },
    CameraRead { input: Input },
    Scanner { path: String, status: ScannerStatus },
    ScannerRead { input: Input },
}

#[derive(Serialize, TS)]
pub struct DeviceList {
    cameras: Vec<camera::Device>,
    ports: Vec<serial::Port>,
}

/// What a practice visitor holds up to the practice camera.
#[derive(Clone, Deserialize, TS)]
#[serde(tag = "thing", rename_all = "snake_case")]
pub enum HeldUp {
    Phone { text: String },
    Licence { text: String },
}

#[derive(Clone, Default)]
struct Listener(Arc<Mutex<Option<Channel<DeviceEvent>>>>);

impl Devices {
    /// Leaves the scanners that are still wanted connected.
    pub fn connect_scanners(&self, wanted: &[SerialScanner]) {
        let mut running = lock(&self.scanners);
        running.retain(|(setting, _)| wanted.contains(setting));
        for setting in wanted {
            if !running.iter().any(|(started, _)| started == setting) {
                running.push((setting.clone(), self.start_scanner(setting)));
            }
        }
    }

    fn start_scanner(&self, setting: &SerialScanner) -> Scanner {
        let (listener, path) = (self.listener.clone(), setting.path.clone());
        Scanner::start(path.clone(), setting.baud, move |event| {
            listener.tell(match event {
                ScannerEvent::Status(status) => DeviceEvent::Scanner {
                    path: path.clone(),
                    status,
                },
                ScannerEvent::Text(text) => DeviceEvent::ScannerRead {
                    input: understand(&text, false),
                },
                ScannerEvent::TooLong => DeviceEvent::ScannerRead {
                    input: InputError::TooLong.into(),
                },
            });
        })
    }

    fn on_camera_event(&self) -> impl FnMut(CameraEvent) + Send + 'static {
        let (listener, frames) = (self.listener.clone(), self.frames.clone());
        move |event| match event {
            CameraEvent::Preview(jpeg) => drop(frames.send(jpeg)),
            CameraEvent::Status(status) => listener.tell(DeviceEvent::Camera { status }),
            CameraEvent::Sighting(sighting) => listener.tell(DeviceEvent::Sighting { sighting }),
            CameraEvent::Text(text) => listener.tell(DeviceEvent::CameraRead {
                input: understand(&text, false),
            }),
        }
    }
}

impl Listener {
    fn tell(&self, event: DeviceEvent) {
        if let Some(channel) = lock(&self.0).as_ref() {
            // It fails only while the window closes.
            let _ = channel.send(event);
        }
    }
}

impl From<HeldUp> for Shown {
    fn from(thing: HeldUp) -> Self {
        match thing {
            HeldUp::Phone { text } => Self::Phone(text),
            HeldUp::Licence { text } => Self::Licence(text),
        }
    }
}

#[tauri::command]
pub async fn list_devices() -> Result<DeviceList, String> {
    let listing = async_runtime::spawn_blocking(|| DeviceList {
        cameras: camera::devices(),
        ports: serial::ports(),
    });
    listing.await.map_err(|error| error.to_string())
}

/// Starts afresh, as the page has: the camera is off, and each scanner reports its status.
#[tauri::command]
pub fn watch_devices(
    devices: State<'_, Devices>,
    settings: State<'_, SettingsFile>,
    events: Channel<DeviceEvent>,
) {
    *lock(&devices.listener.0) = Some(events);
    lock(&devices.camera).take();
    devices.connect_scanners(&[]);
    devices.connect_scanners(&settings.get().serial_scanners);
}

/// `practice` asks for the practice camera, which only a practice sign-in gets.
#[tauri::command]
pub fn start_camera(
    devices: State<'_, Devices>,
    connection: State<'_, Connection>,
    device: Option<String>,
    practice: bool,
) {
    let mut camera = lock(&devices.camera);
    camera.take();
    let on_event = devices.on_camera_event();
    *camera = Some(if practice && connection.is_practising() {
        let held_up = devices.held_up.subscribe();
        let in_view = move || held_up.borrow().clone().map(Shown::from);
        Camera::start(PracticeCamera::new(in_view), on_event)
    } else {
        Camera::start(Webcam::new(device), on_event)
    });
}

#[tauri::command]
pub fn stop_camera(devices: State<'_, Devices>) {
    lock(&devices.camera).take();
    devices.frames.send_replace(Vec::new());
}

/// The next preview as JPEG, or no bytes if none comes within a second.
#[tauri::command]
pub async fn next_frame(devices: State<'_, Devices>) -> Result<Response, ()> {
    let mut frames = devices.frames.subscribe();
    let jpeg = match tokio::time::timeout(FRAME_WAIT, frames.changed()).await {
        Ok(_) => frames.borrow().clone(),
        Err(_) => Vec::new(),
    };
    Ok(Response::new(jpeg))
}

#[tauri::command]
pub fn hold_up(devices: State<'_, Devices>, thing: Option<HeldUp>) {
    devices.held_up.send_replace(thing);
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
