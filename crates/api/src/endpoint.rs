//! What a route is, for the server and its clients alike.

use serde::{Serialize, de::DeserializeOwned};
use ts_rs::TS;
use utoipa::ToSchema;

/// Derives all that a wire type needs.
macro_rules! wire {
    ($($item:item)*) => {$(
        #[derive(Debug, Clone, PartialEq)]
        #[derive(serde::Serialize, serde::Deserialize, ts_rs::TS, utoipa::ToSchema)]
        #[serde(rename_all = "snake_case")]
        $item
    )*};
}

macro_rules! endpoints {
    ($(
        $(#[doc = $doc:literal])+
        $name:ident: $verb:ident $path:literal $($public:ident)?, $input:ty => $output:ty;
    )*) => {
        $(
            $(#[doc = $doc])+
            pub struct $name;

            impl $crate::Endpoint for $name {
                const ROUTE: $crate::Route = $crate::Route {
                    name: stringify!($name),
                    verb: $crate::Verb::$verb,
                    path: $path,
                    public: !stringify!($($public)?).is_empty(),
                    summary: concat!($($doc),+),
                };
                type Input = $input;
                type Output = $output;
            }
        )*

        pub(crate) fn each_endpoint(visitor: &mut impl $crate::EndpointVisitor) {
            $(visitor.visit::<$name>();)*
        }
    };
}

pub trait Endpoint: 'static {
    const ROUTE: Route;
    /// The query of a GET, or the JSON body of a POST.
    type Input: Wire;
    type Output: Wire;
}

pub trait Wire: Serialize + DeserializeOwned + TS + ToSchema + Send + 'static {}

impl<T: Serialize + DeserializeOwned + TS + ToSchema + Send + 'static> Wire for T {}

pub trait EndpointVisitor {
    fn visit<E: Endpoint>(&mut self);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Route {
    pub name: &'static str,
    pub verb: Verb,
    /// Below the base path, with at most one `{id}`.
    pub path: &'static str,
    /// Whether it answers without a sign-in.
    pub public: bool,
    pub summary: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Get,
    Post,
}

wire! {
    pub struct Nothing {}
}

impl Route {
    pub fn all() -> Vec<Self> {
        let mut routes = Vec::new();
        crate::each_endpoint(&mut routes);
        routes
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|route| route.name == name)
    }

    pub fn takes_id(&self) -> bool {
        self.path.contains("{id}")
    }
}

impl EndpointVisitor for Vec<Route> {
    fn visit<E: Endpoint>(&mut self) {
        self.push(E::ROUTE);
    }
}
