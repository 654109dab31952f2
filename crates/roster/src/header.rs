//! What the headings mean, in Swedish and English.

use infodesk_rules::name::fold;

/// What a column holds. Several headings can mean the same column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Number,
    GivenName,
    MiddleName,
    Surname,
    Kind,
    BirthDate,
    Nationality,
    SourceId,
    Unit,
    Email,
    Address,
    Postcode,
    Town,
    StartDate,
    EndDate,
    Protected,
    ApprovedBy,
    Username,
    Level,
    Administrator,
    Blocked,
    MultiFactorBlocked,
    VerifiedFactors,
    Evidence,
    EarlierNumber,
}

/// Each column's headings, as [`key`] writes them. Those after a `|` count only in a file that
/// has none of those before it.
const HEADINGS: [(Column, &str); 25] = [
    (
        Column::Number,
        "personnummer personnr persnr pnr personnummermotsvarande personnummersamordningsnummer \
         identitynumber personalidentitynumber personalnumber personalidnumber nationalid \
         noredupersonnin | number idnumber idnummer ssn nin samordningsnummer",
    ),
    (
        Column::GivenName,
        "fornamn givenname givennames firstname firstnames forename | tilltalsnamn",
    ),
    (Column::MiddleName, "mellannamn"),
    (Column::Surname, "efternamn surname lastname familyname sn"),
    (
        Column::Kind,
        "kind kontotyp persontyp accountkind accounttype | typ type | kategori category \
         affiliation | roll role",
    ),
    (
        Column::BirthDate,
        "fodelsedatum fodelsedata fodelsedag fodd birthdate dateofbirth birthday dob born",
    ),
    (
        Column::Nationality,
        "nationalitet nationality | medborgarskap citizenship",
    ),
    (
        Column::SourceId,
        "sourceid kallid kallsystemid | uid studentuid ladokuid anstallningsnummer \
         anstallningsnr anstnr employeeid employeenumber studentid | externtuid externalid personid",
    ),
    (
        Column::Unit,
        "unit enhet orgenhet organisationsenhet | institution department | avdelning",
    ),
    (
        Column::Email,
        "epost epostadress email emailaddress mail mejl mejladress",
    ),
    (
        Column::Address,
        "adress address gatuadress utdelningsadress streetaddress | postadress postaladdress",
    ),
    (
        Column::Postcode,
        "postnummer postnr postcode postalcode zip",
    ),
    (Column::Town, "postort | ort town city"),
    (
        Column::StartDate,
        "startdatum startdate | from fromdatum frandatum giltigfrom validfrom",
    ),
    (
        Column::EndDate,
        "slutdatum enddate | tom tomdatum tilldatum giltigtill giltigtom validto validuntil",
    ),
    (
        Column::Protected,
        "protected skyddad skyddadidentitet skyddsstatus sekretess sekretessmarkering",
    ),
    (Column::ApprovedBy, "approvedby godkandav godkantav"),
    (Column::Username, "username anvandarnamn samaccountname"),
    (Column::Level, "tillitsniva assurancelevel | level"),
    (Column::Administrator, "administrator administratorskonto"),
    (Column::Blocked, "blocked sparrad sparrat"),
    (Column::MultiFactorBlocked, "multifactorblocked mfasparrad"),
    (
        Column::VerifiedFactors,
        "verifiedfactors verifieradefaktorer",
    ),
    (Column::Evidence, "evidence legitimering"),
    (
        Column::EarlierNumber,
        "earliernumber previousnumber tidigarepersonnummer",
    ),
];

impl Column {
    /// These describe an account that exists already, and mean nothing without its username.
    pub(crate) fn needs_username(self) -> bool {
        matches!(
            self,
            Self::Level
                | Self::Administrator
                | Self::Blocked
                | Self::MultiFactorBlocked
                | Self::VerifiedFactors
                | Self::Evidence
        )
    }
}

/// The column that a heading means, and the heading's rank. A lower rank is a more certain match.
pub fn meaning(heading: &str) -> Option<(Column, usize)> {
    // As in "Personnummer (12 siffror)".
    let key = key(heading.split(['(', '[']).next()?);
    HEADINGS.iter().find_map(|(column, headings)| {
        let mut ranks = headings.split('|');
        let rank = ranks.position(|names| names.split_whitespace().any(|name| name == key))?;
        Some((*column, rank))
    })
}

/// Whether a row is the header. It needs two different known headings, since a title row can happen
/// to hold one.
pub fn is_header<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let meanings: Vec<Column> = (cells.into_iter().filter_map(meaning))
        .map(|(column, _)| column)
        .collect();
    let names_someone =
        |column: &Column| matches!(column, Column::Number | Column::GivenName | Column::Surname);
    meanings.iter().any(names_someone) && meanings.iter().any(|column| *column != meanings[0])
}

/// The form in which headings are compared: lower-case letters and digits, without accents.
pub fn key(text: &str) -> String {
    fold(text).replace(' ', "")
}
