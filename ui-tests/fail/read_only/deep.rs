// Read-only reaches through fields.

fn main() {
    capy_runtime::capy! {
        class Inbox:
            val mail: Buffer[String]^ = Buffer()
        def deliver(inbox: Inbox): Unit = inbox.mail.push("hello")
    };
}
