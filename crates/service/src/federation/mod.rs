//! Signing in through identity providers: the site's own, and external ones.

pub mod desk;
pub mod portal;
pub mod providers;
pub mod requests;
