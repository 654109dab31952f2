//! The visitor's browser: cookies, links and forms, and no JavaScript.

use reqwest::{RequestBuilder, Url, header};

use super::{Desk, block_on, http};
use crate::people::Visitor;

const NEW_PASSWORD: &str = "Kottar rullar 7 mil norrut!";

pub struct Browser {
    http: reqwest::Client,
    url: Url,
    html: String,
}

impl Browser {
    pub fn beside(desk: &Desk) -> Self {
        Self {
            http: http().cookie_store(true).build().unwrap(),
            url: desk.server_url().parse().unwrap(),
            html: String::new(),
        }
    }

    pub fn open(&mut self, path: &str) -> &mut Self {
        self.load(self.http.get(self.url.join(path).unwrap()))
    }

    /// Fills in the form that has this button, and presses it.
    #[track_caller]
    pub fn submit(&mut self, button: &str, fields: &[(&str, &str)]) -> &mut Self {
        self.submit_near(button, "", fields)
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        assert!(self.html.contains(text), "no {text:?} in {}", self.html);
        self
    }

    /// The text of the element with this id.
    #[track_caller]
    pub fn text_of(&mut self, id: &str) -> String {
        let opening = format!("id=\"{id}\">");
        self.sees(&opening);
        between(&self.html, &opening, "<").unwrap().to_owned()
    }

    /// On the practice sign-in page. `factor` begins a factor's name, or "Password only".
    #[track_caller]
    pub fn sign_in(&mut self, visitor: &Visitor, factor: &str) -> &mut Self {
        self.submit_near(factor, &format!("value=\"{}\"", visitor.username), &[])
    }

    #[track_caller]
    pub fn enter_key(&mut self, key: &str, visitor: &Visitor) -> &mut Self {
        let fields = [("code", key), ("number", visitor.number)];
        self.open("/activate").submit("Continue", &fields)
    }

    /// Redeems an activation key, and gives the level that the portal then shows.
    #[track_caller]
    pub fn activate(&mut self, key: &str, visitor: &Visitor) -> String {
        let fields = [
            ("password", NEW_PASSWORD),
            ("password_again", NEW_PASSWORD),
            ("terms", "on"),
        ];
        self.enter_key(key, visitor)
            .submit("Save the password", &fields);
        self.sees("Your account is activated").text_of("level")
    }

    #[track_caller]
    fn submit_near(&mut self, label: &str, near: &str, typed: &[(&str, &str)]) -> &mut Self {
        let forms = self.html.split("<form").skip(1);
        let found = forms
            .filter_map(|rest| rest.split("</form>").next())
            .filter(|form| form.contains(near))
            .find_map(|form| {
                let mut buttons = form.split("<button").skip(1);
                Some((
                    form,
                    buttons.find(|button| button.contains(&format!(">{label}")))?,
                ))
            });
        let Some((form, button)) = found else {
            panic!("no button {label:?} in {}", self.html);
        };
        let hidden = form
            .split("<input")
            .filter(|input| attribute(input, "type") == Some("hidden"));
        let named = |tag| attribute(tag, "name").zip(attribute(tag, "value"));
        let mut fields: Vec<_> = hidden.chain([button]).filter_map(named).collect();
        fields.extend(typed);
        let action = self.url.join(attribute(form, "action").unwrap_or_default());
        let request = self.http.post(action.unwrap()).form(&fields);
        self.load(request)
    }

    fn load(&mut self, request: RequestBuilder) -> &mut Self {
        block_on(async {
            let request = request.header(header::ACCEPT_LANGUAGE, "en");
            let response = request.send().await.unwrap();
            self.url = response.url().clone();
            self.html = response.text().await.unwrap();
        });
        self
    }
}

/// `tag` is what follows the element's name.
fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    between(tag.split('>').next()?, &format!(" {name}=\""), "\"")
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}
