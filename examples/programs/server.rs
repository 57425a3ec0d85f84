//! A pool of workers. A request moves to a worker and its reply moves back, with no copy and no lock around either.

use capy_runtime::capy;

fn main() {
    capy! {
        class Reply(val status: Int):
            val body = Buffer[String]()

        class Request(val path: String, val replyTo: Channel[own Reply]):
            val headers = Map[String, String]()

        val pages = freeze(Map(("/", "welcome"), ("/about", "a capybara")))

        def answer(request: Request): Reply^ =
            val page = pages.get(request.path)
            val reply = Reply(if page.isDefined then 200 else 404)
            reply.body += page.getOrElse("no such page")
            reply.body += "for " + request.headers("user")
            reply

        val requests = Channel[own Request](2)
        val served = Atomic(0)
        def work(): Unit =
            for request <- requests do
                request.replyTo.send(answer(request))
                served.add(1)
        val workers = List.fill(3)(spawn(() => work()))

        def submit(user: String, path: String): Channel[own Reply] =
            val inbox = Channel[own Reply](1)
            val request = Request(path, inbox)
            request.headers("user") = user
            requests.send(request)
            // `request.headers.clear()` here would be a `[consumed]` error.
            inbox

        // The workers finish in any order. Each request has its own inbox, so the replies are read in this one.
        val visits = List(("ada", "/"), ("alan", "/missing"), ("grace", "/about"), ("ada", "/about"))
        val pending = for (user, path) <- visits yield (path, submit(user, path))
        requests.close()
        for (path, inbox) <- pending do
            val reply = inbox.receive().get
            println(s "$path -> ${reply.status} " + reply.body.mkString(" "))

        for worker <- workers do worker.join()
        println(s "${workers.size} workers served ${served.get} requests")
    };
}
