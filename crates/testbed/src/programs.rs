//! Where the programs under test are.

use std::{env, path::PathBuf};

use anyhow::{Context, Result, ensure};

/// The `infodesk-server` that cargo built with the running test.
pub fn server_binary() -> Result<PathBuf> {
    if let Some(binary) = installed("infodesk-server") {
        return Ok(binary);
    }
    let test = env::current_exe()?;
    let profile = test.ancestors().nth(2).context("no target folder")?;
    let binary = profile.join("infodesk-server");
    ensure!(binary.exists(), "{} is not built", binary.display());
    Ok(binary)
}

/// The copy to test instead of the built program, if `INFODESK_INSTALLED` names its folder.
pub fn installed(program: &str) -> Option<PathBuf> {
    env::var_os("INFODESK_INSTALLED").map(|folder| PathBuf::from(folder).join(program))
}
