//! States and other issuers, by the three-letter codes of ICAO Doc 9303.

use std::sync::LazyLock;

use serde::{Deserialize, Deserializer, Serialize, de};
use ts_rs::TS;
use utoipa::ToSchema;

use crate::{document::text::Text, name::fold};

/// Each line has a code, a Swedish name and an English name.
const NAMES: &str = include_str!("country/names.tsv");
const EEA: [&str; 30] = [
    "AUT", "BEL", "BGR", "HRV", "CYP", "CZE", "DNK", "EST", "FIN", "FRA", "DEU", "GRC", "HUN",
    "IRL", "ITA", "LVA", "LTU", "LUX", "MLT", "NLD", "POL", "PRT", "ROU", "SVK", "SVN", "ESP",
    "SWE", "ISL", "LIE", "NOR",
];
/// These codes mean stateless, refugee or unspecified. They describe a holder, and never an issuer.
const STATUSES: [&str; 4] = ["XXA", "XXB", "XXC", "XXX"];
const SPECIMEN: &str = "UTO";

/// A known three-letter code.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, TS, ToSchema)]
pub struct Country(String);

/// A country with its names, for the desk's lists.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS, ToSchema)]
pub struct CountryName {
    pub code: Country,
    pub name: Text,
}

impl Country {
    /// Takes a code in any case, or a whole name in Swedish or English.
    pub fn parse(text: &str) -> Option<Self> {
        Self::from_code(text).or_else(|| {
            let wanted = fold(text);
            let row = rows().find(|[_, sv, en]| fold(sv) == wanted || fold(en) == wanted)?;
            Some(Self(row[0].to_owned()))
        })
    }

    /// The three-letter code, in upper case.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether the country is in the European Economic Area.
    pub fn is_eea(&self) -> bool {
        EEA.contains(&self.as_str())
    }

    /// Whether the code is `SWE`.
    pub fn is_sweden(&self) -> bool {
        self.0 == "SWE"
    }

    /// Whether this is Utopia, the state on ICAO's sample documents.
    pub fn is_specimen(&self) -> bool {
        self.0 == SPECIMEN
    }

    /// Whether both mean one country. Kosovo has two codes in use.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let is_kosovo = |country: &Self| matches!(country.as_str(), "RKS" | "XXK");
        self == other || (is_kosovo(self) && is_kosovo(other))
    }

    pub(crate) fn issues_real_documents(&self) -> bool {
        !self.is_specimen() && !STATUSES.contains(&self.as_str())
    }

    pub(crate) fn from_code(text: &str) -> Option<Self> {
        let code = text.trim().trim_end_matches('<').to_ascii_uppercase();
        let code = if code == "D" { "DEU".to_owned() } else { code };
        rows()
            .any(|[known, ..]| known == code)
            .then_some(Self(code))
    }
}

impl<'de> Deserialize<'de> for Country {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        Self::from_code(&text).ok_or_else(|| de::Error::custom("not a known country code"))
    }
}

/// Every country except Utopia, sorted by code.
pub fn all() -> Vec<CountryName> {
    let entry = |[code, sv, en]: [&str; 3]| CountryName {
        code: Country(code.to_owned()),
        name: Text {
            sv: sv.to_owned(),
            en: en.to_owned(),
        },
    };
    rows().filter(|row| row[0] != SPECIMEN).map(entry).collect()
}

fn rows() -> impl Iterator<Item = [&'static str; 3]> {
    static ROWS: LazyLock<Vec<[&str; 3]>> =
        LazyLock::new(|| NAMES.lines().filter_map(row).collect());
    ROWS.iter().copied()
}

fn row(line: &str) -> Option<[&str; 3]> {
    let mut cells = line.split('\t');
    Some([cells.next()?, cells.next()?, cells.next()?])
}
