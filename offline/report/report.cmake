# The files that offline/src/report/ puts into each report.
centmon_embed(centmon_offline report_file plots/*.js plots/*.css offline/report/*.js
              offline/report/*.css)
