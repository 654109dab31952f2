//! The owner's mail, when one of two addresses does not take it.

use infodesk_testbed::{Encryption, SQLITE, Smtp};

use super::{at_real_server, eventually, install, world_of_today};
use crate::world::OLIVIA;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "slow"]
async fn a_full_mailbox_neither_holds_up_nor_repeats_the_mail_to_the_other_address() {
    let world = world_of_today().await;
    let olivia = world.desk(OLIVIA).await;
    for (surname, email, own_email) in [
        ("Testlund", "full@infodesk.test", "alva@infodesk.test"),
        ("Exempelholm", "maja@infodesk.test", "full@infodesk.test"),
    ] {
        let statement = format!(
            r#"UPDATE people SET email = '{email}', contact = '{{"email":"{own_email}"}}'
               WHERE surname = '{surname}'"#
        );
        world.execute(&statement).await;
    }
    let smtp = Smtp::start(Encryption::Tls).unwrap();
    let site = install(&world, &[SQLITE, &smtp.config()]).await;
    let (serving, desk) = (site.serve().unwrap(), at_real_server(&olivia, &site));

    for person in ["alva", "alva", "maja", "maja"] {
        let number = world.number(person);
        let handed_out = infodesk_testbed::hand_out_key(&desk.client, &number, |_| ());
        handed_out.await.unwrap();
    }
    eventually("four mails, and more tries", || {
        smtp.received().len() >= 4 && serving.output().matches("answered 452").count() >= 8
    });
    serving.stop().unwrap();

    let mails = smtp.received();
    let count = |to| mails.iter().filter(|it| it["recipients"][0] == to).count();
    let counts = ["alva@infodesk.test", "maja@infodesk.test"].map(count);
    assert_eq!(counts, [2, 2]);
}
