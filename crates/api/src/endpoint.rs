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

/// One route of the API, with the types that it takes and gives.
pub trait Endpoint: 'static {
    const ROUTE: Route;
    /// The query of a GET, or the JSON body of a POST.
    type Input: Wire;
    type Output: Wire;
}

/// A type that can be sent as JSON, and described in OpenAPI and TypeScript.
pub trait Wire: Serialize + DeserializeOwned + TS + ToSchema + Send + 'static {}

impl<T: Serialize + DeserializeOwned + TS + ToSchema + Send + 'static> Wire for T {}

/// Something that is done once for each endpoint, such as describing it.
pub trait EndpointVisitor {
    /// Does it for the endpoint `E`.
    fn visit<E: Endpoint>(&mut self);
}

/// An endpoint's name, method and path.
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

/// The HTTP methods that the API uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Get,
    Post,
}

wire! {
    /// An empty input or answer, sent as `{}`.
    pub struct Nothing {}
}

impl Route {
    /// Whether the path holds an `{id}`.
    pub fn takes_id(&self) -> bool {
        self.path.contains("{id}")
    }
}
