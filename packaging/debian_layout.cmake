# Run by CPack on the staged files: where Debian's conventions differ from those of a plain prefix.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
if(CPACK_GENERATOR STREQUAL "DEB")
  file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
  execute_process(COMMAND gzip -9n ${share}/man/man1/sigdec.1 COMMAND_ERROR_IS_FATAL ANY)
endif()
