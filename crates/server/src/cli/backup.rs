//! `backup`: the whole store in one file, made while the server runs.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, ensure};
use infodesk_store::IfMissing;
use tempfile::NamedTempFile;

use super::source::Source;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file to write. It holds personal data, and none of the keys
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    source: Source,
}

pub(super) async fn run(Arguments { out, source }: Arguments) -> anyhow::Result<()> {
    ensure!(!out.exists(), "{} already exists", out.display());
    let app = source.open(IfMissing::Fail).await?;
    let cannot_write = || format!("cannot write {}", out.display());
    // It gets its name only once it is whole.
    let folder = out.parent().unwrap_or(Path::new("."));
    let draft = NamedTempFile::new_in(folder).with_context(cannot_write)?;
    app.context
        .store
        .back_up(draft.path())
        .await
        .with_context(cannot_write)?;
    draft.persist_noclobber(&out).with_context(cannot_write)?;
    println!("Wrote {}", out.display());
    Ok(())
}
