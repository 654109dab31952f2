//! The wire types and the typed client of Infodesk's API.
