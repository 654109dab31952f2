//! Keeps the UI's types the same as Rust's.

use std::{env, fs};

use infodesk_api::typescript::Declarations;

use crate::{
    connection::ServerAddress,
    devices::{DeviceEvent, DeviceList, HeldUp},
    kiosk::Lockdown,
    settings::Settings,
};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/ui/src/shell/types.ts");

#[test]
fn the_typescript_types_are_fresh() {
    let mut declarations = Declarations::of_api();
    declarations.add::<DeviceEvent>();
    declarations.add::<DeviceList>();
    declarations.add::<HeldUp>();
    declarations.add::<Lockdown>();
    declarations.add::<ServerAddress>();
    declarations.add::<Settings>();
    let fresh = declarations.render();

    if env::var_os("INFODESK_WRITE_TYPES").is_some() {
        fs::write(FILE, &fresh).unwrap();
    }
    let committed = fs::read_to_string(FILE).unwrap();
    assert!(
        committed.lines().eq(fresh.lines()),
        "run `INFODESK_WRITE_TYPES=1 cargo test --bin infodesk typescript`"
    );
}
