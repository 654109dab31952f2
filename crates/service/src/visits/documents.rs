//! Taking a document as evidence, from its zone or from typing (E13).

use infodesk_rules::visit::{
    document_input,
    facts::DocumentFacts,
    wire::{DocumentFields, FactSource},
};

use super::{document_memory, draft::Draft};
use crate::failure::Result;

/// Takes the document whose machine-readable zone has come from `source`.
pub async fn take_zone(draft: &mut Draft<'_>, text: &str, source: FactSource) -> Result {
    let zone = document_input::from_zone(text, source, draft.context.today())?;
    let readings = &mut draft.visit.data.readings;
    if source == FactSource::Typing {
        let facts = readings.with_typed(zone)?;
        return take(draft, &facts, true).await;
    }
    let facts = readings.add(zone.clone())?;
    take(draft, &facts, true).await?;
    document_memory::keep_reading(draft.context, &mut draft.tx, &zone).await
}

/// Takes a typed document, or a correction of one that a device has read.
pub async fn take_typed(draft: &mut Draft<'_>, fields: &DocumentFields) -> Result {
    let typed = document_input::from_typing(fields, draft.context.today())?;
    let facts = draft.visit.data.readings.with_typed(typed)?;
    facts.ensure_complete()?;
    take(draft, &facts, false).await
}

async fn take(draft: &mut Draft<'_>, facts: &DocumentFacts, from_zone: bool) -> Result {
    draft.operator.may_check_documents()?;
    document_memory::ensure_agrees(draft.context, &mut draft.tx, facts).await?;
    let proof = facts.to_proof(draft.visit.setting(), from_zone, draft.tx.now)?;
    draft.take_evidence(proof).await
}
