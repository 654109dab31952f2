//! Fictitious people and local stand-ins for the outside services.
