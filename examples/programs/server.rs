//! A server that gives each request to a thread of its own. The thread owns the request, so the server cannot touch it again.

use capy_runtime::capy;

fn main() {
    capy! {
        class Request(val path: String, val turn: ThreadHandle):
            private val reply: Buffer[String]^ = Buffer()
            update def write(part: String): Unit = reply.push(part)
            def send(): Unit =
                // The requests are handled at once, but answered in the order in which they came.
                turn.join()
                println(path + " -> " + reply.toList.foldLeft("")((text, part) => text + part))

        val pages = freeze(Array(("/", "welcome"), ("/about", "a capybara")))

        def handle(request: Request^): Unit =
            var page = "404 no such page"
            pages.foreach((path, text) => if path == request.path then page = "200 " + text)
            request.write(page)
            request.write(" (" + page.size + " bytes)")
            request.send()

        def accept(consume request: Request^): ThreadHandle = spawn(() => handle(request))

        var latest = spawn(() => println("listening"))
        List("/", "/missing", "/about").foreach: path =>
            val request = Request(path, latest)
            latest = accept(request)
            // `request.write("late")` here would be a `[consumed]` error.
        latest.join()
        println("all answered")
    };
}
