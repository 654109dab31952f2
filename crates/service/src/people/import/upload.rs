//! Imports through the API: from the desk with a preview, and from a nightly job.

use data_encoding::BASE64;
use infodesk_api::{
    ErrorCode,
    imports::{ImportOptions, ImportPreview, ImportReport, ImportStatus, Upload},
};
use infodesk_rules::{fields, import::ImportFaults, staff::Duty};

use super::{
    importer::Importer,
    job::{self, Import},
    progress::Imports,
};
use crate::{context::Context, failure::Result, staff::Staff};

/// What the file would change, or what is wrong with it. The caller has checked the duty.
pub async fn preview(
    context: &Context,
    imports: &Imports,
    staff: &Staff,
    upload: Upload,
) -> Result<ImportPreview> {
    Ok(match plan(context, imports, staff, upload).await? {
        Ok(import) => ImportPreview::Accepted(import.preview().await?),
        Err(faults) => ImportPreview::Refused(faults),
    })
}

/// Imports the file, unless the people have changed since its preview. The caller has checked the duty.
pub async fn run(
    context: &Context,
    imports: &Imports,
    staff: &Staff,
    upload: Upload,
) -> Result<ImportReport> {
    let previewed = upload.revision;
    let import = plan(context, imports, staff, upload)
        .await?
        .map_err(job::refused)?;
    if previewed.is_some_and(|revision| revision != import.plan.revision) {
        return Err(ErrorCode::ImportOutdated.into());
    }
    import.write().await
}

/// Imports the nightly job's file, or only reports on it. The caller has checked the credential.
pub async fn nightly(
    context: &Context,
    imports: &Imports,
    file: Vec<u8>,
    options: &ImportOptions,
    is_dry_run: bool,
) -> Result<ImportReport> {
    let import = Import::plan(context, imports, Importer::NightlyJob, file, options).await?;
    let import = import.map_err(job::refused)?;
    match is_dry_run {
        true => import.preview().await,
        false => import.write().await,
    }
}

/// How far the running import has come, if there is one.
pub fn status(imports: &Imports, staff: &Staff) -> Result<ImportStatus> {
    staff.may(Duty::AdministerAccounts)?;
    Ok(ImportStatus {
        progress: imports.progress(),
    })
}

async fn plan<'a>(
    context: &'a Context,
    imports: &Imports,
    staff: &'a Staff,
    upload: Upload,
) -> Result<Result<Import<'a>, ImportFaults>> {
    let Upload { file, options, .. } = upload;
    let bytes = BASE64.decode(file.as_bytes());
    drop(file);
    let bytes = bytes.map_err(|_| fields::invalid("file", "it is not Base64"))?;
    Import::plan(context, imports, Importer::Staff(staff), bytes, &options).await
}
