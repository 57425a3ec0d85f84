// A `consume` method takes `self`.

capy_runtime::capy! {
    pub class Ticket:
        consume def punch(): Unit = ()
}

fn main() {
    let ticket = Ticket::new();
    ticket.punch();
    ticket.punch();
}
