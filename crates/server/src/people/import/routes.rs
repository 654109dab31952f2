//! Imports through the API: from the desk with a preview, and from a nightly job.

use std::sync::Arc;

use axum::{
    Json, Router,
    extract::{Request, State},
    routing::post,
};
use data_encoding::BASE64;
use infodesk_api::{
    ErrorCode, Nothing,
    imports::{
        GetImportProgress, ImportOptions, ImportPreview, ImportReport, ImportStatus, PreviewImport,
        RunImport, Upload,
    },
};
use infodesk_roster::MAX_FILE_BYTES;
use infodesk_rules::{account::AccountKind, import::ImportFaults, staff::Duty};
use serde::Deserialize;
use utoipa::ToSchema;

use super::{Import, Importer, refused};
use crate::{
    app::App,
    failure::{Failure, Result},
    fields,
    http::{Call, MAX_BODY_BYTES, Routes, bearer_token, body_bytes},
};

pub const NIGHTLY_PATH: &str = "/imports/nightly";
/// The file in Base64, and room for the options.
const MAX_UPLOAD_BYTES: usize = MAX_FILE_BYTES / 3 * 4 + MAX_BODY_BYTES;

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NightlyOptions {
    kind: Option<AccountKind>,
    encoding: Option<String>,
    max_leavers: Option<u32>,
    /// Only reports what would change.
    #[serde(default)]
    dry_run: bool,
}

pub fn routes(routes: &mut Routes) {
    let duty = Duty::AdministerAccounts;
    routes.upload(PreviewImport, duty, MAX_UPLOAD_BYTES, preview);
    routes.upload(RunImport, duty, MAX_UPLOAD_BYTES, run);
    routes.add(GetImportProgress, move |call, Nothing {}| async move {
        call.may(duty)?;
        let progress = call.app.people.imports.progress();
        Ok(ImportStatus { progress })
    });
}

pub fn router() -> Router<Arc<App>> {
    Router::new().route(NIGHTLY_PATH, post(nightly))
}

async fn preview(call: Call, upload: Upload) -> Result<ImportPreview> {
    Ok(match plan(&call, upload).await? {
        Ok(import) => ImportPreview::Accepted(import.preview().await?),
        Err(faults) => ImportPreview::Refused(faults),
    })
}

async fn run(call: Call, upload: Upload) -> Result<ImportReport> {
    let previewed = upload.revision;
    let import = plan(&call, upload).await?.map_err(refused)?;
    if previewed.is_some_and(|revision| revision != import.plan.revision) {
        return Err(ErrorCode::ImportOutdated.into());
    }
    import.write().await
}

async fn plan(call: &Call, upload: Upload) -> Result<Result<Import<'_>, ImportFaults>> {
    let Upload { file, options, .. } = upload;
    let bytes = BASE64.decode(file.as_bytes());
    drop(file);
    let bytes = bytes.map_err(|_| fields::invalid("file", "it is not Base64"))?;
    Import::plan(&call.app, Importer::Staff(call), bytes, &options).await
}

/// The body is the file itself. It is not read until the credential has been checked.
async fn nightly(State(app): State<Arc<App>>, request: Request) -> Result<Json<ImportReport>> {
    let credential = bearer_token(request.headers())?;
    let expected = app.people.imports.credential_hash.as_ref();
    if !expected.is_some_and(|hash| app.key.has_hashed("import", credential, hash)) {
        return Err(ErrorCode::SignInRequired.into());
    }
    let query = request.uri().query().unwrap_or_default();
    let given: NightlyOptions = serde_urlencoded::from_str(query)
        .map_err(|error| Failure::from(ErrorCode::MalformedRequest).with_detail(error))?;
    let options = ImportOptions {
        kind: given.kind,
        encoding: given.encoding,
        max_leavers: given.max_leavers,
    };
    let file = body_bytes(request, MAX_FILE_BYTES).await?.into();
    let import = Import::plan(&app, Importer::NightlyJob, file, &options).await?;
    let import = import.map_err(refused)?;
    Ok(Json(match given.dry_run {
        true => import.preview().await?,
        false => import.write().await?,
    }))
}
