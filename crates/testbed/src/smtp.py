"""Runs aiosmtpd with a sign-in, and writes each mail that it takes as a line of JSON."""

import asyncio
import email
import email.policy
import json
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult

port, encryption, password = sys.argv[1:]
tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain("server.pem")


class Mailbox:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("unknown@"):
            return f"550 5.1.1 <{address}>: no such user"
        if address.startswith("full@"):
            return f"452 4.2.2 <{address}>: the mailbox is full"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        taken = {
            "recipients": envelope.rcpt_tos,
            "headers": {name: str(value) for name, value in mail.items()},
            "body": mail.get_content(),
        }
        with open("received", "a") as received:
            print(json.dumps(taken), file=received)
        return "250 OK"


def authenticate(server, session, envelope, mechanism, given):
    is_right = (given.login, given.password) == (b"infodesk", password.encode())
    return AuthResult(success=is_right, handled=False)


def session():
    return SMTP(
        Mailbox(),
        hostname="mail.test",
        tls_context=tls if encryption == "StartTls" else None,
        authenticator=authenticate,
        auth_required=True,
        auth_require_tls=encryption == "StartTls",
    )


async def serve():
    wrapper = tls if encryption == "Tls" else None
    server = await asyncio.get_running_loop().create_server(session, "127.0.0.1", int(port), ssl=wrapper)
    await server.serve_forever()


asyncio.run(serve())
