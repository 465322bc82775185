for (page in c("README.md", "docs/r.md")) {
  test_that(paste("the examples of", page, "run"), {
    text <- paste(readLines(example_file("..", page), encoding = "UTF-8"), collapse = "\n")
    blocks <- regmatches(text, gregexpr("(?s)```r\n\\K.*?(?=```)", text, perl = TRUE))[[1]]
    if (!file.exists(file.path(scratch, "examples"))) file.symlink(example_file(), file.path(scratch, "examples"))
    session <- new.env()
    withCallingHandlers(
      in_scratch(eval(parse(text = blocks), session)),
      zhat_unreliable = function(condition) stop(conditionMessage(condition))
    )
    expect_true(session$fit$reliable)
  })
}
