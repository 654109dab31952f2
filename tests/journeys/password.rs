//! Choosing and changing a password, and the rest of My account, in a real browser.

use infodesk_practice::{leaks::LEAKED_PASSWORD, people::PASSWORD};

use crate::harness::{Server, Web, Width};

const NEW_PASSWORD: &str = "lingon kajak tegel ugglor";

#[test]
#[ignore = "slow"]
fn journey_password() {
    for width in [Width::Phone, Width::Laptop] {
        let server = Server::start();
        let web = Web::start(&server.url(), width);
        web.click("My account").sign_in("elipr25", "Password only");
        web.sees("Assurance level").screenshot("account");

        web.click("Change the password").sees("Long enough");
        web.fill("New password", "elin xq")
            .sees("8 more characters");
        web.counts(".hints .unmet", 2).screenshot("hints");
        web.fill("New password", NEW_PASSWORD)
            .counts(".hints .met", 3);
        web.click("Show the password")
            .counts("#password[type=text]", 1);
        web.counts("[autocomplete=username]", 1);
        web.counts("[autocomplete=current-password]", 1);
        web.counts("[autocomplete=new-password]", 2);

        change(&web, "not my password", NEW_PASSWORD);
        web.sees("The password is wrong")
            .screenshot("wrong-password");
        change(&web, PASSWORD, LEAKED_PASSWORD);
        web.sees("known leak");
        change(&web, PASSWORD, NEW_PASSWORD);
        web.sees("Your password is changed")
            .open("/account/password");
        change(&web, PASSWORD, "hallon segel granit vråkar");
        web.sees("The password is wrong").click("Cancel");

        web.click("Remove a lost factor")
            .click("Sign in and choose");
        web.sign_in("elipr25", "Authenticator")
            .sees("Which factor is lost?");
        web.screenshot("lost-factor").click("Remove");
        web.sees("The factor is removed").click("To My account");
        web.sees("Authenticator").counts(".rows li", 1);

        web.click("Edit your own")
            .fill("Phone", "070-174 06 05")
            .click("Save");
        web.sees("Your details are saved")
            .click("To My account")
            .sees("070-174 06 05");
    }
}

fn change(web: &Web, current: &str, new: &str) {
    web.fill("Current password", current)
        .fill("New password", new);
    web.fill("The new password again", new)
        .click("Change the password");
}
