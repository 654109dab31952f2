//! `desk`: adding, listing and revoking desks.

use anyhow::Context as _;
use infodesk_service::desks;
use infodesk_store::IfMissing;

use super::source::Source;

#[derive(clap::Subcommand)]
pub(super) enum Arguments {
    /// Print a one-time token that enrols a machine as this desk, new or not
    Add {
        name: String,
        #[command(flatten)]
        source: Source,
    },
    /// Print each desk and its state
    List {
        #[command(flatten)]
        source: Source,
    },
    /// End a desk's credential and its sign-ins
    Revoke {
        name: String,
        #[command(flatten)]
        source: Source,
    },
}

pub(super) async fn run(arguments: Arguments) -> anyhow::Result<()> {
    match arguments {
        Arguments::Add { name, source } => {
            let app = source.open(IfMissing::Fail).await?;
            let invitation = desks::invite(&app.context, app.context.begin().await?, &name).await;
            let invitation = invitation.context("the desk's name")?;
            let expiry = app.context.site.local_time(invitation.expires_at);
            eprintln!("Enter this token at {name} before {expiry}. It works once.");
            println!("{}", invitation.token.0);
        }
        Arguments::List { source } => {
            let app = source.open(IfMissing::Fail).await?;
            for desk in desks::list(&app.context).await? {
                let facts = [
                    ("enrolled", desk.enrolled_at),
                    ("revoked", desk.revoked_at),
                    ("token good until", desk.token_expires_at),
                ];
                let tell = |(what, at): (_, Option<_>)| {
                    Some(format!("{what} {}", app.context.site.local_time(at?)))
                };
                let state: Vec<_> = facts.into_iter().filter_map(tell).collect();
                match state.is_empty() {
                    true => println!("{}\tnot enrolled", desk.name),
                    false => println!("{}\t{}", desk.name, state.join(", ")),
                }
            }
        }
        Arguments::Revoke { name, source } => {
            let app = source.open(IfMissing::Fail).await?;
            let known = desks::list(&app.context).await?;
            let desk = known.iter().find(|desk| desk.name == name);
            let desk = desk.with_context(|| format!("there is no desk named {name:?}"))?;
            desks::revoke(app.context.begin().await?, &desk.id).await?;
            println!("{name} is revoked, and its sign-ins have ended");
        }
    }
    Ok(())
}
