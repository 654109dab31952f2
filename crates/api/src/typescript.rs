//! The UI's view of the wire types.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use crate::{
    endpoint::{Endpoint, EndpointVisitor},
    problem::Problem,
    routes::each_endpoint,
};

/// Collects TypeScript declarations, with all that they depend on.
pub struct Declarations {
    config: Config,
    types: BTreeMap<String, String>,
    endpoints: Vec<String>,
}

impl Declarations {
    /// Starts with the types of every endpoint, and of errors.
    pub fn of_api() -> Self {
        let mut declarations = Self {
            config: Config::new().with_large_int("number"),
            types: BTreeMap::new(),
            endpoints: Vec::new(),
        };
        declarations.add::<Problem>();
        each_endpoint(&mut declarations);
        declarations
    }

    /// Adds a type and all that it depends on. It panics if two different types share a name.
    pub fn add<T: TS + 'static + ?Sized>(&mut self) {
        // Primitives and containers have no declaration of their own.
        if T::output_path().is_none() {
            return;
        }
        let docs = T::docs().unwrap_or_default();
        let declaration = format!("{docs}export {}\n", T::decl(&self.config));
        match self
            .types
            .insert(T::ident(&self.config), declaration.clone())
        {
            Some(earlier) => assert_eq!(earlier, declaration, "two wire types share a name"),
            None => T::visit_dependencies(self),
        }
    }

    /// The text of the TypeScript file, with the types sorted by name.
    pub fn render(&self) -> String {
        let types: Vec<&str> = self.types.values().map(String::as_str).collect();
        format!(
            "// Generated from the Rust types. Do not edit.\n\n{}\nexport type Endpoints = {{\n{}}};\n",
            types.join("\n"),
            self.endpoints.concat(),
        )
    }
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        self.add::<T>();
    }
}

impl EndpointVisitor for Declarations {
    fn visit<E: Endpoint>(&mut self) {
        self.add::<E::Input>();
        self.add::<E::Output>();
        self.endpoints.push(format!(
            "  /**{} */\n  {}: {{ id: {}; input: {}; output: {} }};\n",
            E::ROUTE.summary,
            E::ROUTE.name,
            E::ROUTE.takes_id(),
            E::Input::name(&self.config),
            E::Output::name(&self.config),
        ));
    }
}
