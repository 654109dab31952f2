//! How the config file names a secret.

use std::path::PathBuf;

use serde::{Deserialize, Deserializer, de};

use crate::failure::Result;

/// Where a secret is found. It never stands in the config file itself.
#[derive(Debug, Clone)]
pub enum SecretSource {
    File(PathBuf),
    Env(String),
}

/// By hand, since the derived message would quote a secret that was written in its place.
impl<'de> Deserialize<'de> for SecretSource {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = toml::Value::deserialize(deserializer)?;
        let table = value.as_table().filter(|table| table.len() == 1);
        let text = |key| table?.get(key)?.as_str();
        match (text("file"), text("env")) {
            (Some(path), _) => Ok(Self::File(path.into())),
            (_, Some(name)) => Ok(Self::Env(name.to_owned())),
            _ => Err(de::Error::custom(
                r#"a secret is given as { file = "PATH" } or { env = "NAME" }"#,
            )),
        }
    }
}
