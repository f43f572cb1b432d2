// JSROOT's own browser, as it comes, on the routes that THttpServer would have.

if (typeof JSROOT !== "undefined") JSROOT.buildGUI("browser", "online");
