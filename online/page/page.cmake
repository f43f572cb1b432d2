# The dashboard's files, which online/src/http/ serves.
centmon_embed(centmon_online page_file plots/*.js plots/*.css online/page/*.js
              online/page/*.css online/page/*.html online/page/*.svg)
