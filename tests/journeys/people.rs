//! The practice people whom the journeys meet. They are fictitious.

pub const OPERATOR: &str = "Olivia Övningsson";
pub const COLLEAGUE: &str = "Omar Testberg";
pub const SUPERVISOR: &str = "Signe Exempelgren";
pub const SECURITY: &str = "Sara Fiktivsson";

pub struct Visitor {
    pub name: &'static str,
    pub username: &'static str,
    /// The identity number, or else the birth date.
    pub number: &'static str,
}

const fn visitor(name: &'static str, username: &'static str, number: &'static str) -> Visitor {
    Visitor {
        name,
        username,
        number,
    }
}

/// A new student.
pub const ALVA: Visitor = visitor("Alva Testlund", "alvte201", "20060811-2389");
/// Has two accounts.
pub const BJORN: Visitor = visitor("Björn Sjöström Prov", "bjosj22", "19980910-2396");
/// Has forgotten her password.
pub const CECILIA: Visitor = visitor("Cecilia Övningsdotter", "cecov203", "20041023-2383");
/// At AL2, with one factor.
pub const DAVID: Visitor = visitor("David Exempelsson", "davex24", "19851120-2395");
/// At AL2, with two factors.
pub const ELIN: Visitor = visitor("Elin Provström", "elipr25", "19821226-2383");
/// At AL3.
pub const FARID: Visitor = visitor("Farid Testani", "farte26", "19900218-2393");
/// New, and without a number.
pub const KATJA: Visitor = visitor("Katja Müller-Beispiel", "katmu211", "2003-05-14");
/// Without a number, and has forgotten his password.
pub const LIAM: Visitor = visitor("Liam Sampleton", "liasa32", "1987-11-02");
/// Lives in another town.
pub const MAJA: Visitor = visitor("Maja Exempelholm", "majex213", "19990801-2389");
